#!/bin/sh
# Usage: task.sh DIRECTORY FIRST COMMAND...
#
# Runs COMMAND in DIRECTORY. Unless FIRST is "-", it adds one argument: the number
# of a shard, which is FIRST plus the index of this task in its job array.
cd "$1" || exit
first=$2
shift 2
if [ "$first" != - ]; then
	set -- "$@" "$((first + ${SLURM_ARRAY_TASK_ID:-0}))"
fi
exec "$@"
