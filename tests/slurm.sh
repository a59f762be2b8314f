#!/usr/bin/env bash
# slurm.sh BICMLAB: the Slurm scripts, against a mock that runs the jobs in turn once they are released.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"

mkdir mock
cat >mock/sbatch <<'END'
#!/usr/bin/env bash
[ ! -e full ] || exit 1
last=0
until [[ $1 = *.sh ]]; do
    [ "$1" != --array ] || last=${2#*-}
    shift
done
for ((task = 0; task <= last; task++)); do
    echo "SLURM_ARRAY_TASK_ID=$task ${*@Q}" >>queue
done
echo 7
END
cat >mock/scontrol <<'END'
#!/bin/sh
[ "$1" != requeue ] || exec echo "$2" >>requeued
mv queue running && bash -e running
END
chmod +x mock/*
submits() { PATH=$scratch/mock:$PATH "$source_dir/scripts/slurm_submit.sh" "$bicmlab" "${@:2}" >out 2>err; [ $? -eq "$1" ]; }

printf 'constellation: qpsk\nframe_bits: 100\nesn0: [5, 7, 9]\nerrors: 5\nplots: none\n' >"a b.yaml"
check submits 0 2 "a b.yaml"
check submits 0 2 "a b.yaml" --errors 20
check exits 0 run "a b.yaml" --errors 20 --out whole.h5
check same whole.h5 "results/a b.h5"
check [ ! -e plots ]

check submits 2 2 "a b.yaml" --seed 2
check has err "cannot resume"
check submits 2 3 "a b.yaml"
check has err "it holds the shard 0/2"
check submits 2 2 "a b.yaml" --overwrite=perhaps
check submits 2 2 "a b.yaml" --seed 2 --overwrite no
check has err "cannot resume"
check submits 0 2 --resume "a b.yaml" --errors 20 --overwrite Off
touch full
check submits 1 2 "a b.yaml" --seed 2 --overwrite
check [ -e "results/a b.shards/1-of-2.h5" ]
rm full

check exits 0 run "a b.yaml" --errors 50
check submits 2 2 "a b.yaml" --errors 30
check has err "is not the merge of its shards"
check submits 0 3 "a b.yaml" --errors 20 --overwrite
check same whole.h5 "results/a b.h5"

# warned ARGUMENT...: runs the last task of array 7, and warns it of its time limit once its table has begun.
warned() {
    rm -f requeued && : >out
    PATH=$scratch/mock:$PATH SLURM_JOB_ID=7 SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=1 \
        "$source_dir/scripts/slurm_shard.sh" parts 2 "$bicmlab" "$@" >out 2>err &
    until [ "$(wc -l <out)" -ge 2 ] || ! kill -0 $! 2>/dev/null; do sleep 0.01; done
    sleep 0.1
    kill -USR1 $!
    wait $!
    [ $? -eq 138 ]
}
# Its first point is quick, and its second saves nothing until its end.
jitter=(jitter --constellation qpsk --esn0 20 --loop-symbols "1,2,1e11,1e12" --loop-bandwidth 5e-3)
check warned "${jitter[@]}"
check [ "$(cat requeued)" = 7_1 ]
sleep 1 # so that a time stamp in the file would differ
check warned "${jitter[@]}"
check [ ! -e requeued ]
check has err "nothing new was saved"
finish
