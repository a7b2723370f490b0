#!/usr/bin/env bash
#SBATCH --job-name=galign-merge
#SBATCH --cpus-per-task=2
#SBATCH --mem=2G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --kill-on-invalid-dep=yes
#
# Joins the parts once every task of the array has succeeded.
set -euo pipefail
parts=$1 output=$2 shards=$3

files=()
for ((k = 1; k <= shards; k++)); do
  files+=("$parts/$k-$(basename "$output")")
done
galign merge -o "$output" "${files[@]}"
