#!/usr/bin/env bash
# slurm_shard.sh FOLDER N COMMAND...: one task of the array. Warned of its time limit, it saves and queues again.
"${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$1/$SLURM_ARRAY_TASK_ID-of-$2.h5" --resume --plots none &
run=$!
trap 'kill -USR1 $run' USR1
trap 'kill -TERM $run' TERM
while kill -0 $run 2>/dev/null; do
    wait $run
done
wait $run
status=$?
[ $status -ne $((128 + $(kill -l USR1))) ] || scontrol requeue "$SLURM_JOB_ID"
exit $status
