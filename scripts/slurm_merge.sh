#!/usr/bin/env bash
# slurm_merge.sh FOLDER OUT COMMAND...: the job after the array. It replaces OUT only if that is its own earlier work.
set -euo pipefail
replace=false
if [ -e "$2" ] && cksum <"$2" | cmp -s - "$1/merged.cksum"; then
    replace=true
fi
"${@:3}" --out "$2" --overwrite $replace
cksum <"$2" >"$1/merged.cksum"
