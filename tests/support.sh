# shellcheck shell=bash
# Sourced by the tests of the command, whose first argument is its path. They run in an empty folder.
set -uo pipefail
bicmlab=$1
export source_dir
source_dir=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch" || exit 1
passed=0 failed=0

check() {
    if "$@"; then
        passed=$((passed + 1))
    else
        failed=$((failed + 1))
        echo "FAILED at line ${BASH_LINENO[0]}: $*"
        tail -n 5 out err
    fi
}

# exits STATUS ARGUMENT...: runs bicmlab, with its output in the files out and err.
exits() {
    "$bicmlab" "${@:2}" >out 2>err
    [ $? -eq "$1" ]
}

has() { grep -qF -- "$2" "$1"; }
lacks() { ! has "$@"; }
lines() { [ "$(wc -l <"$1")" -eq "$2" ]; }
refuses() { exits 2 "${@:2}" && lines out 0 && lines err 1 && has err "$1"; }
fails() { exits 1 "${@:2}" && lines err 1 && has err "$1"; }

# field COLUMN: its value in the last row of the CSV in out.
field() { awk -F , -v name="$1" 'NR == 1 { for (c = 1; c <= NF; c++) if ($c == name) at = c } END { print $at }' out; }

# await FILE: waits up to a minute for it to appear.
await() {
    for _ in {1..6000}; do
        [ ! -e "$1" ] || return 0
        sleep 0.01
    done
    return 1
}

# findings FILE.h5: its table without what depends on the clock.
findings() {
    "$bicmlab" show "$1" --format json | sed -E 's/"(seconds|estimate_seconds|frames_per_s|mbit_per_s)": [^,]*,//g'
}

same() { findings "$1" >one && findings "$2" >other && [ -s one ] && diff one other; }

finish() {
    echo "$passed passed, $failed failed"
    [ $failed -eq 0 ]
}
