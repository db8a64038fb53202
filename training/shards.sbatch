#!/bin/sh
# Runs a match, an experiment or a labelling as a Slurm job array, with one shard for each task:
#
#   sbatch --array=1-30 --cpus-per-task=4 training/shards.sbatch experiment FILE --out DIR
#   sbatch --array=1-3 training/shards.sbatch match --first ... --second ... --games N --out DIR
#
# Each task plays as many games at once as it has CPUs, so give the engines one thread each.
# Submit the same command again to resume, or with --array=7 to repeat that task.
# SODAN names the program.
#SBATCH --job-name=sodan
#SBATCH --output=sodan-%A_%a.log
#SBATCH --open-mode=append
#SBATCH --requeue
set -eu
count=${SLURM_ARRAY_TASK_COUNT:?submit this with sbatch --array=1-N}
first=$SLURM_ARRAY_TASK_MIN out= previous=
for word; do
    [ "$previous" = --out ] && out=$word
    case $word in --out=*) out=${word#--out=} ;; esac
    previous=$word
done
# The folder remembers its array, so that a part of it repeats those shards and no others.
memo=${out:?the command needs --out DIR}/.array
if [ ! -s "$memo" ]; then
    if [ "$first" -gt 1 ] || [ $((SLURM_ARRAY_TASK_MAX - first + 1)) -ne "$count" ]; then
        echo "a folder's first array must be whole, as in --array=1-N" >&2
        exit 2
    fi
    mkdir -p "$out"
    echo "$first $count" >"$memo.$SLURM_ARRAY_TASK_ID"
    mv "$memo.$SLURM_ARRAY_TASK_ID" "$memo"
fi
read -r first count <"$memo"
shard=$((SLURM_ARRAY_TASK_ID - first + 1))
if [ "$shard" -lt 1 ] || [ "$shard" -gt "$count" ]; then
    echo "$out is shared among the tasks $first to $((first + count - 1)); delete $memo to share it anew" >&2
    exit 2
fi
exec "${SODAN:-sodan}" "$@" --shard "$shard/$count" --jobs "${SLURM_CPUS_PER_TASK:-1}"
