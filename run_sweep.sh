#!/usr/bin/env bash
# ./run_sweep.sh [flags]               a constellation, then a sweep that takes the flags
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
shared=()
[[ " $* " != *" --overwrite "* ]] || shared=(--overwrite)
build/bicmlab run configs/nuc64.yaml "${shared[@]}"
build/bicmlab run configs/dvbs2-curves.yaml "$@"
