#!/usr/bin/env bash
# validate.sh BICMLAB FOLDER PROGRAM...: the long validations of docs/validation.md: the programs, then the studies, with
# their results in FOLDER. One that fails does not stop the others.
#
# With BICMLAB_RESUME=1 it continues the run in FOLDER: programs that have passed are not run again, and studies go on
# from their results.
set -uo pipefail
bicmlab=$1
source_dir=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=tests/verify.sh
source "$source_dir/tests/verify.sh"
mkdir -p "$2" && cd "$2" || exit 1
[ "${BICMLAB_RESUME:-}" = 1 ] || rm -rf passed results
mkdir -p passed
passed=0 skipped=0 failures=()

# tally NAME STATUS. A program exits with 77 if it lacks other people's reference files.
tally() {
    case $2 in
    0) passed=$((passed + 1)) ;;
    77) skipped=$((skipped + 1)) && echo "$1: skipped" ;;
    *) failures+=("$1") ;;
    esac
}

for program in "${@:3}"; do
    name=${program##*/}
    if [ -e "passed/$name" ]; then
        echo "$name: passed earlier in this run"
    else
        BICMLAB_LONG=1 "$program" && touch "passed/$name"
    fi
    tally "$name" $?
done
for study in $(printf '%s\n' "${!conditions[@]}" | sort); do
    "$bicmlab" run "$source_dir/configs/$study.yaml" --resume &&
        "$bicmlab" show "results/${study#*/}.h5" --format csv | verify "$study" "${conditions[$study]}"
    tally "$study" $?
done

[ ${#failures[@]} -eq 0 ] || echo "Failed: ${failures[*]}"
echo "$passed passed, ${#failures[@]} failed, $skipped skipped"
[ ${#failures[@]} -eq 0 ]
