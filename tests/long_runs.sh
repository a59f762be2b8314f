#!/usr/bin/env bash
# long_runs.sh BICMLAB: kills, signals, shards, failing disks and replay.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
# shellcheck source=tests/small_jobs.sh
source "$source_dir/tests/small_jobs.sh"
RANDOM=1

# survives_kills KILLS FILE ARGUMENT...: kills the run so often, each time a random moment after it has saved, and
# wants the file to open each time. A run that gets to its end first is compared with whole.h5, and begun again.
survives_kills() {
    local kills=0 status
    while [ $kills -lt "$1" ]; do
        touch begun
        "$bicmlab" "${@:3}" --out "$2" --resume --checkpoint 0 >out 2>err &
        until [ "$2" -nt begun ] || ! kill -0 $! 2>/dev/null; do sleep 0.005; done
        sleep "0.0$((RANDOM % 5))$((RANDOM % 10))"
        kill -KILL $! 2>/dev/null
        wait $! 2>/dev/null
        status=$?
        exits 0 show "$2" || return 1
        case $status in
        137) kills=$((kills + 1)) ;;
        0) same whole.h5 "$2" && rm "$2" || return 1 ;;
        *) return 1 ;;
        esac
    done
    exits 0 "${@:3}" --out "$2" --resume
}

for job in simulation search design coded_design rotation rare_curve rare_search; do
    declare -n words=$job
    check exits 0 "${words[@]}" --out whole.h5 --overwrite
    check survives_kills "$([ $job = simulation ] && echo 50 || echo 4)" $job.h5 "${words[@]}"
    check same whole.h5 $job.h5
    for shard in 0 1 2; do
        check exits 0 "${words[@]}" --shard $shard/3 --out $job-$shard.h5
    done
    check exits 0 merge $job-{2,0,1}.h5 --out merged.h5 --overwrite
    check same whole.h5 merged.h5
done
check [ -z "$(find . -name '*.part' -o -name '*.lock')" ]

# Merging
quick=(simulate --constellation qpsk --frame-bits 100 --max-frames 100)
check refuses "1 of the 3 shards is missing: 1" merge simulation-{0,2}.h5 --out m.h5
check refuses "overlap: both are the shard 2/3" merge simulation-{0,1,2,2}.h5 --out m.h5
check refuses "holds a threshold job" merge simulation-{0,1}.h5 search-2.h5 --out m.h5
check refuses "exists already" merge simulation-{0,1,2}.h5 --out simulation-0.h5
check exits 0 "${quick[@]}" --esn0 1 --shard 0/2 --out a.h5
check exits 0 "${quick[@]}" --esn0 1 --shard 1/2 --out b.h5 --seed 2
check refuses "they differ in seed" merge a.h5 b.h5 --out m.h5
check refuses "it holds the shard 0/2" "${quick[@]}" --esn0 1 --shard 1/2 --out a.h5 --resume
check refuses "is not I/N" "${quick[@]}" --esn0 1 --shard 2/2 --out c.h5
check exits 0 "${quick[@]}" --esn0 1,2 --out low.h5
check exits 0 "${quick[@]}" --esn0 3 --out high.h5
check exits 0 "${quick[@]}" --esn0 1,2,3 --out all.h5
check exits 0 merge low.h5 high.h5 --out m.h5
check same m.h5 all.h5
check refuses "overlaps an earlier file" merge all.h5 high.h5 --out n.h5

divided=(simulate --constellation qpsk --frame-bits 100 --esn0 9 --errors 1000 --resume)
check exits 0 "${divided[@]}" --max-frames 400 --shard 0/2 --out long-half.h5
check exits 0 "${divided[@]}" --max-frames 100 --shard 0/2 --out long-half.h5
check exits 0 "${divided[@]}" --max-frames 100 --shard 1/2 --out short-half.h5
check refuses "different max_frames" merge {long,short}-half.h5 --out n.h5
for shard in 0 1; do
    check exits 0 optimize --size 16 --esn0 6,8 --effort 0 --save n.csv --shard $shard/2 --out design$shard.h5
done

# A search that is asked for more, but allowed less than it has spent, stays.
uncoded=(threshold --constellation qpsk --frame-bits 100 --fer 0.1 --format csv --out t.h5 --resume)
check exits 0 "${uncoded[@]}" --precision 0.05
found=$(field threshold_db)
check exits 0 "${uncoded[@]}" --precision 0.01 --max-frames 50
check has err "kept as it was"
check [ "$(field threshold_db)" = "$found" ]

# Each signal saves and exits. Meanwhile the file is taken, and a shard that was stopped does not merge.
set -m # without job control, a background job ignores SIGINT
endless=(simulate --constellation qpsk --frame-bits 100 --esn0 30 --max-frames 1e15 --checkpoint 0 --shard 0/1)
for signal in INT TERM USR1; do
    "$bicmlab" "${endless[@]}" --out $signal.h5 >/dev/null 2>&1 &
    check await $signal.h5
    check fails "another run is writing" "${endless[@]}" --out $signal.h5 --resume
    kill -$signal $!
    wait $!
    check [ $? -eq $((128 + $(kill -l $signal))) ]
    check refuses "is unfinished; resume it" merge $signal.h5 --out n.h5
done

# interrupts ARGUMENT...: Ctrl-C ends the run, half a second after it has printed anything, or else the text $after.
# Each run here would take minutes to get to its next report, so the wait can be long enough for any load.
interrupts() {
    : >out
    "$bicmlab" "$@" >out 2>err &
    until [ -s out ] || ! kill -0 $! 2>/dev/null; do sleep 0.01; done
    until [ -z "${after:-}" ] || has out "$after" || ! kill -0 $! 2>/dev/null; do sleep 0.01; done
    sleep 0.5
    kill -INT $!
    for _ in {1..1000}; do
        kill -0 $! 2>/dev/null || break
        sleep 0.01
    done
    kill -KILL $! 2>/dev/null
    wait $!
    [ $? -eq 130 ]
}
"$bicmlab" "${endless[@]:0:9}" --checkpoint 0 --format csv --out running.h5 >out 2>err &
check await running.h5
kill -INT $!
wait $!
check [ "$(field stop)" = unfinished ]
check [ "$(field frames)" -gt 0 ]
check has err "interrupted at point 1 of 1, 30.000 dB: 0 errors in $(field frames) frames"
check interrupts capacity --constellation qam4096 --rotation 10 --channel rayleigh --rate 1/2 --format json
check [ "$(xargs <out)" = "[ ]" ]

# A finished point is saved, though the next is stuck in its first frame.
slow=(simulate --modcod dvbs2/qpsk-1/2 --decoder bp --iterations 10000 --demapper-rounds 100 --max-frames 1 --format csv)
check exits 0 "${slow[@]}" --esn0 5 --out expected.h5
after=,1,0, check interrupts "${slow[@]}" --esn0 5,-1 --out slow.h5
check lines out 2
check has err "interrupted at point 2 of 2"
check same expected.h5 slow.h5
check [ ! -e slow.h5.lock ]
set +m

# A link is written through, even before its file exists, and the file keeps its mode.
mkdir links
ln -s ../store/real.h5 links/first.h5
ln -s links/first.h5 second.h5
check exits 0 "${quick[@]}" --esn0 1,2 --out second.h5
chmod 640 store/real.h5
check exits 0 "${quick[@]}" --esn0 1,2,3 --out second.h5 --resume
check same all.h5 store/real.h5
check [ -L second.h5 ]
check [ -L links/first.h5 ]
check [ "$(stat -c %a store/real.h5)" = 640 ]
ln -s loop.h5 loop.h5
check fails "loop.h5: cannot write: Too many levels" "${quick[@]}" --esn0 1 --out loop.h5

# holding FILE COMMAND...: runs the command while another program has a lock on the file, as h5py takes.
holding() { (flock -x 9 && "${@:2}") 9>>"$1"; }
check holding store/real.h5.lock fails "another run is writing" "${quick[@]}" --esn0 4 --out second.h5 --resume
check holding store/real.h5 same all.h5 store/real.h5
HDF5_USE_FILE_LOCKING=TRUE check holding store/real.h5 same all.h5 store/real.h5
check holding store/real.h5 exits 0 "${quick[@]}" --esn0 4 --out store/real.h5 --resume

# A write that fails, before the work or at its end, leaves the file as it was.
limited() { (ulimit -f "$1" && "${@:2}"); }
cp all.h5 before.h5
check limited 10 fails "all.h5: cannot write" "${quick[@]}" --esn0 4 --out all.h5 --resume
check lines out 0
check limited 70 fails "all.h5: cannot write" "${quick[@]}" --esn0 4:0.1:20 --out all.h5 --resume
check cmp all.h5 before.h5
check fails "/proc/r.h5: cannot write" "${quick[@]}" --esn0 4 --out /proc/r.h5
check lines out 0
head -c 5000 all.h5 >cut.h5
check refuses "cut short" "${quick[@]}" --esn0 4 --out cut.h5 --resume
check cmp cut.h5 <(head -c 5000 all.h5)

# The bit errors of a row's one failed frame come back in its replay.
check exits 0 simulate --modcod dvbs2/qpsk-1/2/short --bch off --esn0 0.3 --errors 1 --format csv --out failure.h5
frame=$(field failed_frames) wrong=$(field bit_errors) 
check [ "$frame" -gt 0 ]
check exits 0 replay failure.h5 --frame "$frame" --format csv
check has err "ends with $wrong wrong payload bits"
check [ "$(tail -n +2 out | sort -s -t , -k 4,4n | head -n 1 | cut -d , -f 6)" = "$wrong" ]
check exits 0 replay --modcod dvbs2/qpsk-1/2/short --bch off --esn0 0.3 --frame $((frame - 1)) --format csv
check has err "ends with 0 wrong"
check [ "$(field failed_checks)" = 0 ]
"$bicmlab" constellation qam16 >points.csv
check exits 0 simulate --code dvbs2-short-1_2 --constellation points.csv --esn0 4 --errors 1 --out own.h5
"$bicmlab" constellation qpsk >points.csv
check refuses "points.csv is no longer what was simulated" replay own.h5 --frame 0
check exits 0 replay own.h5 --frame 0 --constellation own.h5
finish
