#!/usr/bin/env bash
# run.sh FOLDER FLAG [TARGET...]: builds the fuzzer in FOLDER with clang, and runs each target with a libFuzzer
# flag such as -runs=20000 or -max_total_time=600.
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/../../scripts/setup.sh"
needs+=(clang:command:clang libclang-rt-dev:package:libclang-rt-dev libomp-dev:package:libomp-dev)
install_packages
mkdir -p "$1"
folder=$(cd "$1" && pwd)
flag=$2
shift 2
[ $# -gt 0 ] || set -- constellation code permutation table study
build "$folder" fuzz -DCMAKE_C_COMPILER=clang -DBICMLAB_FUZZ=ON -DCMAKE_C_FLAGS_RELEASE=-O1

cd "$folder"
for target in "$@"; do
    mkdir -p "corpus/$target"
    BICMLAB_FUZZ=$target ./fuzz -seed=1 -max_len=2000 -timeout=60 "$flag" "corpus/$target" \
        "$root/tests/fuzz/seeds/$target" >"$target.log" 2>&1 || { tail -n 50 "$target.log"; exit 1; }
    echo "$target: $(tail -n 1 "$target.log")"
done
