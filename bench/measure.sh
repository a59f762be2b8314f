# shellcheck shell=bash
# Sourced by the benchmarks of the whole chain: builds the command, and times it.
# shellcheck source=scripts/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/../scripts/setup.sh"
needs+=(time:package:time)
install_packages
build "$root/build" bicmlab
export LC_ALL=C TIMEFORMAT='%U %S'

# measure_once FLAG...: frames per CPU-second of a two-second simulation on one thread, start-up included, and its mean
# iterations.
measure_once() {
    { time "$root/build/bicmlab" simulate --threads 1 --time 2 --errors 1e9 --format csv "$@"; } 2>&1 |
        awk -F '[, ]' 'NR == 1 { for (c = 1; c <= NF; c++) column[$c] = c }
            NR == 2 { frames = $column["frames"]; iterations = $column["mean_iterations"] }
            NR == 3 { printf "%.0f %.1f\n", frames / ($1 + $2), iterations }'
}

# The median of three.
measure() {
    for _ in 1 2 3; do
        measure_once "$@"
    done | sort -n | sed -n 2p
}
