#!/usr/bin/env bash
# bench/scaling.sh: threads, ranks, many points, memory and start-up. It needs two idle cores.
set -euo pipefail
# shellcheck source=bench/measure.sh
source "$(dirname "$0")/measure.sh"
needs+=("${mpi_needs[@]}")
install_packages
build "$root/build" bicmlab
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
bicmlab=$root/build/bicmlab
w1=(simulate --modcod dvbs2/qpsk-1/2 --esn0 1.2 --format csv)
two_ranks=(mpirun -n 2 --oversubscribe --allow-run-as-root)

column() { awk -F , -v name="$1" 'NR == 1 { for (c = 1; c <= NF; c++) if ($c == name) at = c } NR > 1 { print $at }'; }
median() { sort -g | awk '{ all[NR] = $1 } END { print all[int((NR + 1) / 2)] }'; }
seconds() { { TIMEFORMAT=%R && time "$@" >/dev/null; } 2>&1; }

# Two separate processes show what the machine itself gives with both cores busy.
for _ in 1 2 3 4 5 6 7; do
    "$bicmlab" "${w1[@]}" --time 2 --threads 1 | column frames_per_s >>"$scratch/1 thread"
    "$bicmlab" "${w1[@]}" --time 2 --threads 2 | column frames_per_s >>"$scratch/2 threads"
    "${two_ranks[@]}" "$bicmlab" "${w1[@]}" --time 2 --threads 1 | column frames_per_s >>"$scratch/2 ranks"
    {
        "$bicmlab" "${w1[@]}" --time 2 --threads 1 | column frames_per_s &
        "$bicmlab" "${w1[@]}" --time 2 --threads 1 | column frames_per_s
        wait
    } | awk '{ sum += $1 } END { print sum }' >>"$scratch/2 processes"
done
for way in "1 thread" "2 threads" "2 ranks" "2 processes"; do
    median <"$scratch/$way" | awk -v way="$way" -v one="$(median <"$scratch/1 thread")" \
        '{ printf "W1 on %-12s %6.0f frames/s, %.2f times one\n", way, $1, $1 / one }'
done

# Each point is one batch of two frames of two bits, so its time is that of asking, answering and adding up.
"${two_ranks[@]}" "$bicmlab" simulate --constellation qpsk --frame-bits 2 --esn0 0:0.001:5 --max-frames 2 --threads 1 \
    --format csv | column seconds | median | awk '{ printf "an empty batch on 2 ranks: %.1f us\n", 1e6 * $1 }'

for points in 100 1000; do
    for _ in 1 2 3; do
        seconds "$bicmlab" simulate --modcod dvbs2/qpsk-1/2 --esn0 "1.2001:0.0001:$(awk "BEGIN { print 1.2 + $points / 1e4 }")" \
            --max-frames 20 --threads 1 --out "$scratch/points.h5" --overwrite --quiet
    done | median | awk -v n=$points '{ printf "%d points of 20 frames: %.2f ms each\n", n, 1e3 * $1 / n }'
done

for run in "1 1000" "1 30000" "2 30000"; do
    /usr/bin/time -f "W1 on ${run% *} threads, ${run#* } frames: %M KiB" \
        "$bicmlab" "${w1[@]}" --threads "${run% *}" --max-frames "${run#* }" >/dev/null
done
/usr/bin/time -f "W3 on 1 thread: %M KiB" \
    "$bicmlab" simulate --modcod dvbs2x/256apsk-3/4 --esn0 20 --threads 1 --max-frames 1000 >/dev/null
for _ in {1..11}; do
    seconds "$bicmlab" "${w1[@]}" --threads 1 --max-frames 1
done | median | awk '{ printf "a run of one frame: %.0f ms\n", 1e3 * $1 }'
