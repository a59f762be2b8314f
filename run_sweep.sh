#!/usr/bin/env bash
# ./run_sweep.sh [flags]               the two default studies, into results/ and plots/
# ./run_sweep.sh STUDY.yaml [flags]    any other study
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/scripts/setup.sh"

if [ "${1:-}" = --help ] || [ "${1:-}" = -h ]; then
    sed -n 's/^# \(\.\/\)/\1/p' "$0"
    exit
fi
install_packages
build "$root/build" bicmlab

if [ $# -gt 0 ] && [[ $1 != --* ]]; then
    exec "$root/build/bicmlab" run "$@"
fi
cd "$root"
build/bicmlab run configs/nuc64.yaml "$@"
build/bicmlab run configs/dvbs2-curves.yaml "$@"
