#!/bin/sh
#SBATCH --job-name=shoal-sweep
#SBATCH --cpus-per-task=1
#SBATCH --mem=1G
#SBATCH --time=02:00:00
#
# One task of a Slurm array. Task N runs the Nth block of a sweep's commands. For 5000 cases in
# blocks of 10, on a shared file system:
#
#   shoal sweep site.cfg --vehicles 1..10 --seeds 500 --list >cases.txt
#   sbatch --array=1-500 contrib/cluster/slurm-array.sh cases.txt parts 10
#   shoal sweep --merge parts/*.jsonl --results all.jsonl
#
# If tasks failed, the merge says so; list again with --results all.jsonl to get only their cases.
set -eu

if [ $# -lt 2 ] || [ "${SLURM_ARRAY_TASK_ID:-0}" -lt 1 ]; then
	echo "usage: sbatch --array=1-TASKS $0 CASES FOLDER [CASES_IN_A_TASK]" >&2
	exit 2
fi
cases=$1
folder=$2
block=${3:-1}
last=$((SLURM_ARRAY_TASK_ID * block))

commands=$(sed -n "$((last - block + 1)),${last}p" <"$cases")
mkdir -p -- "$folder"
printf '%s\n' "$commands" |
	sh -e >>"$folder/${SLURM_ARRAY_JOB_ID:-0}-$SLURM_ARRAY_TASK_ID.jsonl"
