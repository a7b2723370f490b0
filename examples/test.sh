#!/usr/bin/env bash
# Runs the examples for real, and compares their output with a single run's.
#
#   examples/test.sh [slurm] [snakemake]
#
# Needs Go and Debian's snakemake, munge, slurmctld, slurmd and slurm-client. For
# slurm it must run as root: it starts a one-node cluster of its own on the loopback
# interface, at ports $SLURM_TEST_PORT (default 16817) and the next, and stops it again.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
daemons=()

clean_up() {
  local status=$?
  if ((${#daemons[@]} == 3)); then
    timeout 10 scancel --user="$(id -un)" || true
    (await "no jobs" 20 queue_is_empty) || true
  fi
  if ((${#daemons[@]})); then
    kill "${daemons[@]}" || true
    wait
  fi
  if [[ -p $work/held/gate ]]; then
    : <>"$work/held/gate" # lets go of the readers that still wait for it
  fi
  if ((status)); then
    find "$work" \( -name '*.log' -o -name 'log.*' \) -exec tail -n 15 {} + >&2
  fi
  rm -rf "$work"
}
trap clean_up EXIT

# await WHAT SECONDS COMMAND... waits for COMMAND to succeed.
await() {
  local what=$1 deadline=$((SECONDS + $2))
  shift 2
  until "$@" >/dev/null 2>&1; do
    if ((SECONDS > deadline)); then
      echo "timed out waiting for $what" >&2
      exit 1
    fi
    sleep 0.1
  done
}

node_is_idle() { [[ $(sinfo --noheader --format=%t) == idle ]]; }
queue_is_empty() { [[ $(squeue --noheader --format=%i && echo end) == end ]]; }

start_slurm() {
  local state=$work/slurm port=${SLURM_TEST_PORT:-16817}
  mkdir -p "$state"/{controller,node}
  chmod 755 "$work"
  export SLURM_CONF=$state/slurm.conf
  cat >"$SLURM_CONF" <<CONF
ClusterName=galign
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$port
SlurmdPort=$((port + 1))
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$state/munge.socket,cred_expire=10
SlurmUser=root
StateSaveLocation=$state/controller
SlurmdSpoolDir=$state/node
SlurmctldPidFile=$state/controller.pid
SlurmdPidFile=$state/node.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=sched_interval=1,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=2048
PartitionName=test Nodes=localhost Default=YES State=UP
CONF
  mungekey --create --keyfile="$state/munge.key"
  munged --foreground --key-file="$state/munge.key" --socket="$state/munge.socket" \
    --pid-file="$state/munge.pid" --seed-file="$state/munge.seed" &>"$state/munge.log" &
  daemons+=($!)
  await munge 30 munge --socket="$state/munge.socket" --no-input
  slurmctld -D &>"$state/controller.log" &
  daemons+=($!)
  slurmd -D -N localhost &>"$state/node.log" &
  daemons+=($!)
  await "the node" 60 node_is_idle
}

# A task must outlast its first checkpoint to be interrupted. However fast the
# machine is, it does so if its reads come through a pipe that the test holds open.
test_slurm() {
  local array
  start_slurm
  mkdir held
  mkfifo held/gate
  cat >held/galign <<WRAPPER
#!/usr/bin/env bash
exec "$work/bin/galign" "\$@" < <(
  cat "$work/reads.fq"
  if [[ \${SLURM_ARRAY_TASK_ID:-} == [12] && -z \${SLURM_RESTART_COUNT:-} ]]; then cat "$work/held/gate"; fi
)
WRAPPER
  chmod +x held/galign
  read -r array _ < <(PATH=$work/held:$PATH "$here/slurm/submit.sh" 3 slurm.paf.gz "${job[@]}" lambda.fa.gz -)

  await "a checkpoint of task 1" 120 test -e slurm.paf.gz.parts/1-slurm.paf.gz.checkpoint
  scontrol requeue "${array}_1" # as pre-emption does
  await "a checkpoint of task 2" 120 test -e slurm.paf.gz.parts/2-slurm.paf.gz.checkpoint
  scancel --batch --signal=USR1 "${array}_2" # as the coming time limit does
  await "the jobs" 300 queue_is_empty

  cmp slurm.paf.gz single.paf.gz
  for task in 1 2; do
    grep -q 'galign: stopped' "slurm.paf.gz.parts/log.$task"
  done
  # The summaries count only what was done after the last start.
  awk '/pairs? in/ { done += $2 } END { exit !(done > 0 && done < '"$reads"') }' slurm.paf.gz.parts/log.[123]
  recover_failed_tasks
}

# Tasks 1, 3 and 4 of five fail, and are sent again in each of the documented ways.
recover_failed_tasks() {
  local out=again.paf.gz inputs=(lambda.fa.gz reads.fq)
  local resend=(sbatch --quiet --output="$out.parts/log.%a" --array)
  mkdir failing
  cat >failing/galign <<WRAPPER
#!/usr/bin/env bash
[[ \${SLURM_ARRAY_TASK_ID:-} != [134] ]] && exec "$work/bin/galign" "\$@"
WRAPPER
  chmod +x failing/galign
  PATH=$work/failing:$PATH "$here/slurm/submit.sh" 5 "$out" "${job[@]}" "${inputs[@]}" >/dev/null
  await "the failures" 300 queue_is_empty
  [[ ! -e $out && ! -e $out.parts/3-$out ]]

  # Left to the array's bounds, a lone task would do the whole job.
  "${resend[@]}" 1 "$here/slurm/align.sbatch" "$out.parts" "$out" "${job[@]}" --shard slurm "${inputs[@]}"
  "${resend[@]}" 3 "$here/slurm/align.sbatch" "$out.parts" "$out" "${job[@]}" --shard slurm "${inputs[@]}"
  await "the refusals" 300 queue_is_empty
  grep -q 'give --shard K/5' "$out.parts/log.1"
  grep -q 'alone in its array' "$out.parts/log.3"

  "${resend[@]}" 3 "$here/slurm/align.sbatch" "$out.parts" "$out" "${job[@]}" "${inputs[@]}"
  await "task 3" 300 queue_is_empty
  TASKS=1,4 "$here/slurm/submit.sh" 5 "$out" "${job[@]}" "${inputs[@]}" >/dev/null
  await "the merge" 300 queue_is_empty
  cmp "$out" single.paf.gz
}

test_snakemake() {
  XDG_CACHE_HOME=$work/cache snakemake --snakefile "$here/snakemake/Snakefile" --cores 2 \
    --config targets=lambda.fa.gz queries=reads.fq output=snake.paf.gz shards=3 command="${job[*]}" &>snakemake.log
  cmp snake.paf.gz single.paf.gz
}

go build -C "$here/.." -o "$work/bin/galign" ./cmd/galign
export PATH=$work/bin:$PATH:/usr/sbin # the daemons are there, and a user's PATH lacks it
cd "$work"
cp "$here/../testdata/fasta/lambda_virus.fa.gz" lambda.fa.gz
cp "$here/../testdata/fasta/lambda_reads.fq" reads.fq
job=(edit --mode infix --strand both --best 1)
galign "${job[@]}" --quiet -o single.paf.gz lambda.fa.gz reads.fq
reads=$(gzip -dc single.paf.gz | wc -l)

(($#)) || set -- slurm snakemake
for example in "$@"; do
  "test_$example"
  echo "ok  $example"
done
