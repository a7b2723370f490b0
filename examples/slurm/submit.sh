#!/usr/bin/env bash
# Runs one galign command as a Slurm job array, and merges the parts afterwards.
#
#   submit.sh SHARDS OUTPUT align|edit|lcs [FLAGS] TARGETS [QUERIES...]
#   submit.sh 100 genes.tsv.zst align --score-only genes.fa
#
# Submitting the same again finishes whatever is left. Prints the two job numbers.
# Set the partition and account with SBATCH_PARTITION and SBATCH_ACCOUNT.
set -euo pipefail
if (($# < 4)); then
  sed -n '2,8s/^# \{0,1\}//p' "$0" >&2
  exit 2
fi
shards=$1 output=$2
shift 2
here=$(cd "$(dirname "$0")" && pwd)
parts=$output.parts
mkdir -p "$parts"

# A part is named K-OUTPUT, so it gets the output's format and compression.
array=$(sbatch --parsable --array="1-$shards" --output="$parts/log.%a" \
  "$here/align.sbatch" "$parts" "$(basename "$output")" "$@")
merge=$(sbatch --parsable --dependency="afterok:${array%%;*}" --output="$parts/log.merge" \
  "$here/merge.sbatch" "$parts" "$output" "$shards")
echo "${array%%;*} ${merge%%;*}"
