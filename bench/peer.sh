#!/usr/bin/env bash
# bench/peer.sh [AFF3CT]: our speed beside a peer's, in frames per CPU-second on one thread. The two take turns, and
# each figure is the median of five. The argument is the path of AFF3CT's binary; without it, the peer is IT++.
set -euo pipefail
# shellcheck source=bench/measure.sh
source "$(dirname "$0")/measure.sh"
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
peer=${1:-}

cpu_seconds() { { time "$@" >"$scratch/log" 2>&1; } 2>&1 | awk '{ print $1 + $2 }'; }

# aff3ct FRAMES FLAG...: a short run is subtracted, so that its start-up does not count.
aff3ct() {
    local few=64 run=("$peer" -C LDPC --enc-type LDPC_DVBS2 -N 64800 -t 1 -i 50 --src-type RAND --src-implem FAST
        --chn-implem FAST --mdm-implem FAST -E ESN0 --ter-freq 0 --sim-crit-nostop -e 100000
        --dec-simd INTER "${@:2}")
    local short long
    if ! short=$(cpu_seconds "${run[@]}" -n $few) || ! long=$(cpu_seconds "${run[@]}" -n $((few + $1))); then
        cat "$scratch/log" >&2
        return 1
    fi
    awk "BEGIN { print $1 / ($long - $short) }"
}

# compare NAME "OUR FLAGS" COMMAND...: the command prints the peer's rate.
compare() {
    local flags
    read -ra flags <<<"$2"
    : >"$scratch/ours"
    for _ in 1 2 3 4 5; do
        measure_once "${flags[@]}" >>"$scratch/ours"
        "${@:3}"
    done >"$scratch/theirs"
    paste <(sort -n "$scratch/theirs") <(sort -n "$scratch/ours") |
        awk -v name="$1" 'NR == 3 { printf "%-16s %9d %9.1f %7.1f\n", name, $2, $1, $2 / $1 }'
}

w1="--modcod dvbs2/qpsk-1/2 --esn0 1.2"
if [ -z "$peer" ]; then
    needs=(g++:command:c++ libitpp-dev:module:itpp)
    install_packages
    c++ -O2 "$root/bench/itpp.cpp" -litpp -o "$scratch/itpp"
    printf '%-16s %9s %9s %7s\n' workload bicmlab IT++ ratio
    compare W1 "$w1" "$scratch/itpp" "$root/data/ldpc/dvbs2-normal-1_2.txt" 1.2
    exit
fi

for name in dvbs2/32apsk-3/4 dvbs2x/256apsk-3/4; do
    "$root/build/bicmlab" constellation $name | awk -F , 'NR > 1 { print $2, $3 }' >"$scratch/${name%%/*}"
done
# Its two layered min-sum decoders are about as quick; this names the other one if set.
min_sum=(--dec-type "BP_HORIZONTAL_LAYERED${AFF3CT_LEGACY:+_LEGACY}" -p 16 --qnt-implem FAST --dec-implem OMS)
bpsk=(-K 32400 --mdm-type BPSK -R -1.81)
apsk=(-K 48600 --mdm-type USER "${min_sum[@]}" --qnt-bits 9 --qnt-dec 3 --dec-off 3)
their_w1=(aff3ct 1280 "${bpsk[@]}" "${min_sum[@]}" --qnt-bits 10 --qnt-dec 4 --dec-off 7)
"$peer" --version | head -n 1
printf '%-16s %9s %9s %7s\n' workload bicmlab AFF3CT ratio
compare W1 "$w1" "${their_w1[@]}"
compare W2 "--modcod dvbs2/32apsk-3/4 --esn0 13.2" aff3ct 1280 "${apsk[@]}" --mdm-const-path "$scratch/dvbs2" -R 13.2
compare W3 "--modcod dvbs2x/256apsk-3/4 --esn0 20" aff3ct 640 "${apsk[@]}" --mdm-const-path "$scratch/dvbs2x" -R 20.7
compare "W1, AVX2" "$w1 --simd avx2" "${their_w1[@]}"
compare "W1, sum-product" "$w1 --decoder bp" aff3ct 320 "${bpsk[@]}" -p 32 --dec-type BP_HORIZONTAL_LAYERED --dec-implem SPA
