#!/usr/bin/env bash
# Checks that galign search finds the hits of seqkit locate in 20 copies of
# E. coli, and times both on one thread. It fails if the hits differ or a goal is
# missed.
#
# Usage: benchmarks/search.sh [GALIGN]
# Needs Debian's seqkit and ragout-examples. Without GALIGN it builds the checkout.
set -euo pipefail
export LC_ALL=C

genome=/usr/share/doc/ragout/examples/E.Coli/references/MG1655-K12.fasta.gz
copies=20
runs=${RUNS:-5}

if ! command -v seqkit >/dev/null || [[ ! -f $genome ]]; then
	echo "install the peer and the genome first: apt-get install seqkit ragout-examples" >&2
	exit 1
fi
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
galign=${1:-$work/galign}
[[ $# -gt 0 ]] || go build -C "$(dirname "$0")/.." -o "$galign" ./cmd/galign

for copy in $(seq "$copies"); do
	gzip -dc "$genome" | sed "s/^>/>copy${copy}_/"
done >"$work/genomes.fa"

# fastest OUTPUT COMMAND... prints the shortest wall time, in microseconds.
fastest() {
	local output=$1 start
	shift
	for _ in $(seq "$runs"); do
		start=${EPOCHREALTIME/./}
		"$@" >"$output" || exit
		echo $((${EPOCHREALTIME/./} - start))
	done | sort -n | sed -n 1p
}

status=0

# compare PATTERN GOAL [degenerate] prints one row of the table.
compare() {
	local pattern=$1 goal=$2 ours theirs verdict=ok
	ours=$(fastest "$work/galign.bed" "$galign" search -q -t 1 --format bed ${3:+--iupac} "$pattern" "$work/genomes.fa")
	theirs=$(fastest "$work/seqkit.bed" seqkit locate -j 1 --bed ${3:+--degenerate} -p "$pattern" "$work/genomes.fa")
	if [[ ! -s $work/galign.bed ]] || ! cmp -s <(sort "$work/galign.bed") <(sort "$work/seqkit.bed"); then
		verdict=WRONG
	elif ((theirs < goal * ours)); then
		verdict=SLOW
	fi
	[[ $verdict == ok ]] || status=1
	echo "$pattern $(wc -l <"$work/galign.bed") $ours $theirs $goal $verdict" |
		awk '{ printf "| %s | %d | %.3f | %.3f | %.1fx | %dx | %s |\n", $1, $2, $3 / 1e6, $4 / 1e6, $4 / $3, $5, $6 }'
}

echo "$("$galign" --version), $(seqkit version), best of $runs"
echo
echo "| Pattern | Hits | galign, s | seqkit, s | Speed-up | Goal | Verdict |"
echo "|---|--:|--:|--:|--:|--:|---|"
compare GCTGGTGG 5
compare GTGYCAGCMGCCGCGGTAA 20 degenerate
exit "$status"
