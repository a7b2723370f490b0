#!/usr/bin/env bash
# Runs one galign command as a Slurm job array, and merges the parts afterwards.
#
#   submit.sh SHARDS OUTPUT align|edit|lcs [FLAGS] TARGETS [QUERIES...]
#   submit.sh 100 genes.tsv.zst align --score-only genes.fa
#
# Prints the two job numbers. Submitting the same again finishes whatever is left;
# with TASKS=3,7 in the environment it sends only those tasks, and the merge.
# Set the partition and account with SBATCH_PARTITION and SBATCH_ACCOUNT.
set -euo pipefail
if (($# < 4)); then
  sed -n '2,9s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
shards=$1 output=$2
shift 2
here=$(cd "$(dirname "$0")" && pwd)
parts=$output.parts
mkdir -p "$parts"
echo "$shards" >"$parts/shards.new" # tasks that are running never see it empty
mv "$parts/shards.new" "$parts/shards"

# A part is named K-OUTPUT, so it gets the output's format and compression.
array=$(sbatch --parsable --array="${TASKS:-1-$shards}" --output="$parts/log.%a" \
  "$here/align.sbatch" "$parts" "$(basename "$output")" "$@")
merge=$(sbatch --parsable --dependency="afterok:${array%%;*}" --output="$parts/log.merge" \
  "$here/merge.sbatch" "$parts" "$output" "$shards")
echo "${array%%;*} ${merge%%;*}"
