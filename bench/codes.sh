#!/usr/bin/env bash
# bench/codes.sh [NR_1_1_384.txt]: other codes than DVB's on one thread, in edges of the graph updated per CPU-second, whole chain.
# The argument is 5G NR's base graph 1 at circulant size 384, as bare shifts.
set -euo pipefail
# shellcheck source=bench/measure.sh
source "$(dirname "$0")/measure.sh"
alist=$(mktemp --suffix .alist)
trap 'rm -f "$alist"' EXIT

# A random matrix of N columns, each in 3 different rows of N / 2.
write_alist() {
    awk -v n="$1" 'BEGIN {
        srand(1); m = n / 2
        for (c = 1; c <= n; c++)
            for (w = 0; w < 3;)
                if (!(((r = 1 + int(rand() * m)), c) in taken)) {
                    taken[r, c]; rows[c] = rows[c] " " r; columns[r] = columns[r] " " c; weight[r]++; w++
                }
        print n, m; print 3, n
        for (c = 1; c <= n; c++) printf "3 "
        print ""
        for (r = 1; r <= m; r++) printf "%d ", weight[r]
        print ""
        for (c = 1; c <= n; c++) print rows[c]
        for (r = 1; r <= m; r++) print columns[r]
    }' >"$alist"
}

# report NAME EDGES FLAG...
report() {
    measure "${@:3}" | awk -v name="$1" -v edges="$2" \
        '{ printf "%-16s %8d frames/s %5.1f iterations %6.2f G edges/s\n", name, $1, $2, $1 * $2 * edges / 1e9 }'
}

report W1 226799 --modcod dvbs2/qpsk-1/2 --esn0 1.2
# ATSC's codes of both types, about as far above their waterfalls as W1.
report "ATSC 2/15" 254519 --modcod atsc3/qpsk-2/15 --esn0 -6.05
report "ATSC 4/15" 279359 --modcod atsc3/qpsk-4/15 --esn0 -2.7
report "ATSC 7/15" 311039 --modcod atsc3/qpsk-7/15 --esn0 0.45
report "ATSC 9/15" 284759 --modcod atsc3/qpsk-9/15 --esn0 2.2
report "ATSC 13/15" 279719 --modcod atsc3/qpsk-13/15 --esn0 5.7
report "ATSC 2/15 short" 45359 --modcod atsc3/qpsk-2/15/short --esn0 -5.5
report "ATSC 9/15 short" 67679 --modcod atsc3/qpsk-9/15/short --esn0 2.2
if [ $# -gt 0 ]; then
    report "5G NR" 121344 --code "$1" --circulant-size 384 --puncture first:2z --constellation qpsk --ebn0 0.8
fi
write_alist 2000
report "alist 2000" 6000 --code "$alist" --constellation qpsk --ebn0 2.2
write_alist 64800
report "alist 64800" 194400 --code "$alist" --constellation qpsk --ebn0 1.6
/usr/bin/time -f "alist 64800 is read, planned and run once in %e s and %M KiB" \
    "$root/build/bicmlab" simulate --threads 1 --code "$alist" --constellation qpsk --ebn0 1.6 --max-frames 1 >/dev/null
