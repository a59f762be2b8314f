#!/usr/bin/env bash
# bench/link.sh [flags]: frames per CPU-second of the whole chain on one thread, median of three.
# The flags go to every run, for example --simd avx2 or --decoder bp.
set -euo pipefail
# shellcheck source=bench/measure.sh
source "$(dirname "$0")/measure.sh"

printf '%-9s %-22s %10s %11s\n' workload modcod frames/s iterations
while read -r name modcod rest; do
    read -r -a settings <<<"$rest"
    median=$(measure --modcod "$modcod" "${settings[@]}" "$@")
    printf '%-9s %-22s %10s %11s\n' "$name" "$modcod" "${median% *}" "${median#* }"
done <<'END'
W1 dvbs2/qpsk-1/2 --esn0 1.2
W2 dvbs2/32apsk-3/4 --esn0 13.2
W3 dvbs2x/256apsk-3/4 --esn0 20.0
linear dvbs2x/32apsk-32/45 --esn0 11.87
limiter dvbs2x/32apsk-32/45 --channel hard-limiter --ibo 0.8 --csat-n 14.6
plain dvbt2/256qam-2/3 --channel rayleigh --esn0 21
rotated dvbt2/256qam-2/3 --channel rayleigh --esn0 21 --rotation standard
END
