#!/usr/bin/env bash
#SBATCH --job-name=galign
#SBATCH --cpus-per-task=2
#SBATCH --mem=1G
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
#
# One task of the array that submit.sh starts. Slurm requeues it after pre-emption
# or a node failure, and it requeues itself just before its time limit. Each time,
# --resume goes on from the checkpoint. galign takes its threads from the allocation.
set -euo pipefail
parts=$1 name=$2 command=$3
shift 3

# The array's bounds give the number of shards only if all of it was sent.
shard=slurm
if [[ -e $parts/shards ]]; then
  shard=$SLURM_ARRAY_TASK_ID/$(<"$parts/shards")
fi
# The caller's flags come last, so that a --shard among them wins.
galign "$command" --shard "$shard" --resume --progress always -o "$parts/$SLURM_ARRAY_TASK_ID-$name" "$@" &
worker=$!

out_of_time() {
  kill -TERM "$worker" || true
  wait "$worker" && exit
  scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
  exit 1
}
trap out_of_time USR1
wait "$worker"
