#!/usr/bin/env bash
#SBATCH --job-name=ecosweep
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=8
#SBATCH --mem-per-cpu=1G
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --no-kill
#
# Usage: sbatch [sbatch options] ecosweep.sbatch STUDY OUT [run options]
# Runs a broker and the coordinator on the job's first node, and a worker as each task. ecosweep must
# be on every node's PATH. A job that is requeued or submitted again resumes from OUT.
set -euo pipefail

if [ $# -lt 2 ]; then
  echo "Usage: sbatch ecosweep.sbatch STUDY OUT [run options]" >&2
  exit 2
fi
readonly study=$1 out=$2
shift 2

# Seconds that the workers get to leave. Only a node that hangs needs them all.
readonly leave_seconds=30

scratch=$(mktemp -d)
step=
clean_up() {
  # The workers leave when their input ends. A signal to srun would have Slurm kill them, and log a failure.
  exec 4>&-
  local deadline=$((SECONDS + leave_seconds))
  while kill -0 "$step" 2>/dev/null && [ "$SECONDS" -lt "$deadline" ]; do sleep 0.2; done
  # shellcheck disable=SC2046  # one process id a word
  kill $(jobs -p) 2>/dev/null || true
  wait
  rm -rf "$scratch"
}
trap clean_up EXIT

# The token reaches the workers in the environment, which other users of a node cannot read.
ECOSWEEP_TOKEN=$(od -An -N24 -tx1 /dev/urandom | tr -d ' \n')
export ECOSWEEP_TOKEN

# A node's name may be an alias, or lead to loopback. So the broker listens on every address, and each
# worker uses the one by which Slurm's own task reaches srun.
listen=0.0.0.0 host=
if [ "${SLURM_JOB_NUM_NODES:-1}" -eq 1 ]; then
  listen=127.0.0.1 host=127.0.0.1
fi
# shellcheck disable=SC2016  # it is expanded on the worker's node
readonly worker='
  host=${1:-$SLURM_LAUNCH_NODE_IPADDR}
  case $host in *:*) host="[$host]" ;; esac
  exec ecosweep worker --nats "nats://$host:$2" --slots "$3" --watch-stdin'

# Port 0 takes a free port, and the broker's first line says which.
mkfifo "$scratch/address" "$scratch/input"
ecosweep broker --listen "$listen:0" --store "$scratch/store" >"$scratch/address" &
exec 3<"$scratch/address"
read -r -u 3 announcement
readonly port=${announcement##*:} slots=${SLURM_CPUS_PER_TASK:-1}

srun --export=ALL --input=all --no-kill --kill-on-bad-exit=0 --wait=0 --cpus-per-task="$slots" \
  sh -c "$worker" worker "$host" "$port" "$slots" <"$scratch/input" &
step=$!
exec 4>"$scratch/input"

# Slurm replaces no task, so a job that has lost all its workers gives its nodes back.
export ECOSWEEP_WORKER_TIMEOUT=${ECOSWEEP_WORKER_TIMEOUT:-2m} ECOSWEEP_NATS=nats://127.0.0.1:$port
ecosweep run "$study" --out "$out" --workers 0 --resume "$@" 4>&-
