#!/usr/bin/env bash
# bench/optimizer.sh [flags]: wall time and memory of the optimiser with default settings on two threads.
# The flags go to every run, for example --family free.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../scripts/setup.sh"
needs+=(time:command:/usr/bin/time)
install_packages
build "$root/build" bicmlab
build "$root/build" bench_gradient

"$root/build/bench_gradient"
while read -r size esn0; do
    /usr/bin/time -f "$size points at $esn0 dB: %e s, %M KiB" \
        "$root/build/bicmlab" optimize --threads 2 --size "$size" --esn0 "$esn0" --quiet "$@" >/dev/null
done <<'END'
16 7
64 12
256 17
1024 25
4096 30
END
