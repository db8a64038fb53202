#!/bin/sh
# Runs a match or an experiment as a Slurm job array, with one shard for each task:
#
#   sbatch --array=1-30 --cpus-per-task=4 training/shards.sbatch experiment FILE --out DIR
#   sbatch --array=1-3 training/shards.sbatch match --first ... --second ... --games N --out DIR
#
# Each task plays as many games at once as it has CPUs, so give the engines one thread each.
# Submit the same command again to resume. SODAN names the program.
#SBATCH --job-name=sodan
#SBATCH --output=sodan-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu
count=${SLURM_ARRAY_TASK_COUNT:?submit this with sbatch --array=1-N}
if [ $((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1)) -ne "$count" ]; then
    echo "the array must have no gaps, as in --array=1-$count" >&2
    exit 2
fi
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN + 1))
exec "${SODAN:-sodan}" "$@" --shard "$shard/$count" --jobs "${SLURM_CPUS_PER_TASK:-1}"
