#!/usr/bin/env bash
# slurm_shard.sh FOLDER N COMMAND...: one task of the array. Warned of its time limit, it saves and queues again.
out=$1/$SLURM_ARRAY_TASK_ID-of-$2.h5
saved() { [ ! -e "$out" ] || cksum <"$out"; }
before=$(saved)

# If the command starts several ranks, they all have this shard, and share it.
together=(--mpi on)
[[ " ${*:3}" != *" --mpi"[\ =]* ]] || together=()
"${@:3}" --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$out" --resume --plots none "${together[@]}" &
run=$!
trap 'kill -USR1 $run' USR1
trap 'kill -TERM $run' TERM
while kill -0 $run 2>/dev/null; do
    wait $run
done
wait $run
status=$?
[ $status -eq $((128 + $(kill -l USR1))) ] || exit $status

if [ "$(saved)" = "$before" ]; then
    echo "$out: nothing new was saved within the time limit, so the shard is not requeued; give it more time" >&2
else
    # The last task's SLURM_JOB_ID is that of the whole array.
    scontrol requeue "${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID"
fi
exit $status
