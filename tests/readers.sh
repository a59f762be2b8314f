#!/usr/bin/env bash
# readers.sh BICMLAB python|octave: that example reads a results file. Skipped where the language is absent.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"

run=(simulate --modcod dvbs2/qpsk-1/2/short --esn0 "-3,3" --max-frames 4 --out r.h5)
if [ "$2" = octave ]; then
    command -v octave-cli >/dev/null || exit 77
    check exits 0 "${run[@]}"
    octave-cli --no-history --path "$source_dir/examples" --eval "read_results('r.h5');" >out 2>err
else
    for python in python3 /usr/bin/python3 ""; do
        [ -n "$python" ] || exit 77
        ! "$python" -c "import h5py" 2>/dev/null || break
    done
    check exits 0 "${run[@]}" --label "é,'x'"
    "$python" "$source_dir/examples/read_results.py" r.h5 >out 2>err
    check has out "é,'x' at 3 dB"
fi
check has out "-3 dB: FER 1"
check has out "3 dB: FER 0"
finish
