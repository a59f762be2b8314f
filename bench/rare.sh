#!/usr/bin/env bash
# bench/rare.sh [MODCOD ES/N0 [TRIALS]]: what splitting gains over counting, at equal precision in FER. The
# default point has an FER near 1e-7.
#
# Counting needs 1 / (v FER) frames for a relative variance of v. The estimate's v follows from its lower limit, and its
# cost is the CPU time of the whole run, the explorer included.
set -euo pipefail
# shellcheck source=bench/measure.sh
source "$(dirname "$0")/measure.sh"
link=(--modcod "${1:-dvbs2x/8psk-23/36}" --esn0 "${2:-6.127}")

counted=$(measure_once "${link[@]}")
{ time "$root/build/bicmlab" simulate "${link[@]}" --method rare --floors off --fer-precision 0.02 \
    --max-trials "${3:-40000}" --max-frames 1 --format csv 2>/dev/null; } 2>&1 |
    sed 's/"[^"]*"/text/g' | awk -F , -v speed="${counted% *}" '
        NR == 1 { for (c = 1; c <= NF; c++) column[$c] = c }
        NR == 2 { fer = $column["waterfall_fer"]; low = $column["waterfall_fer_low"]; replicas = $column["replicas"] }
        END {
            split($0, cpu, " ")
            student = 1.96 + 2.5 / (replicas - 1)
            counting = 1 / (fer * (log(fer / low) / student) ^ 2) / speed
            printf "FER %.2e, at least %.2e, from %d replicas in %.0f CPU-seconds\n", fer, low, replicas, cpu[1] + cpu[2]
            printf "counting at %d frames a CPU-second would take %.0f: a gain of %.0f\n", speed, counting, counting / (cpu[1] + cpu[2])
        }'
