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
[ $# -gt 0 ] || set -- study constellation code permutation table
build "$folder" fuzz -DCMAKE_C_COMPILER=clang -DBICMLAB_FUZZ=ON -DCMAKE_C_FLAGS_RELEASE=-O1

fuzz() {
    mkdir -p "corpus/$1"
    BICMLAB_FUZZ=$1 ./fuzz -seed=1 -max_len=2000 -timeout=60 "$flag" "corpus/$1" \
        "$root/tests/fuzz/seeds/$1" >"$1.log" 2>&1 || { tail -n 50 "$1.log"; return 1; }
    echo "$1: $(tail -n 1 "$1.log")"
}

cd "$folder"
export -f fuzz
export root flag
printf '%s\n' "$@" | xargs -I {} -P "$(nproc)" bash -c 'fuzz {}'
