#!/usr/bin/env bash
# slurm_submit.sh BICMLAB N STUDY.yaml [flags]: submits N shards as a job array, and a job that merges them.
# sbatch takes its own options, such as --time and --cpus-per-task, from BICMLAB_SBATCH.
set -euo pipefail
scripts=$(cd "$(dirname "$0")" && pwd)
bicmlab=$1 shards=$2
shift 2
read -ra options <<<"${BICMLAB_SBATCH:-}"

refuse() {
    echo "run_sweep.sh: $1" >&2
    exit 2
}

command -v sbatch >/dev/null || refuse "--slurm needs sbatch"
out=$("$bicmlab" run "$@" --dry-run | sed -n 's/^out: //p')
[ "$out" != none ] || refuse "--slurm needs a results file"
parts=${out%.h5}.shards

# Shards always resume, since they may be requeued. The flags for the finished file go to the merge.
run=() merge=() overwrite=false
while [ $# -gt 0 ]; do
    words=("$1")
    [[ $1 != --* || $1 = *=* || ${2:---} = --* ]] || words+=("$2")
    case ${1%%=*} in
    --out | --resume) ;;
    --overwrite) [[ ${words[*]} = *false ]] || overwrite=true ;;
    --shard | --dry-run) refuse "${1%%=*} does not go with --slurm" ;;
    --plots | --plot[-_]format | --format) merge+=("${words[@]}") ;;
    *) run+=("${words[@]}") ;;
    esac
    shift ${#words[@]}
done
[[ " ${merge[*]} " = *" --plots"[\ =]* ]] || merge+=(--plots plots)

if $overwrite; then
    rm -f -- "$parts"/*-of-*.h5
elif [ -e "$out" ] && [ ! -e "$parts/0-of-$shards.h5" ]; then
    refuse "$out: exists already, and is not from $shards shards; choose another --out, or --overwrite"
fi
mkdir -p -- "$parts"
files=()
for ((shard = 0; shard < shards; shard++)); do
    files+=("$parts/$shard-of-$shards.h5")
done

submit() {
    sbatch --parsable --job-name "bicmlab-$(basename "$out" .h5)" --open-mode append "${options[@]}" "$@" | cut -d ';' -f 1
}

array=$(submit --array "0-$((shards - 1))" --requeue --signal B:USR1@60 --output "${parts//%/%%}/%a.log" \
    "$scripts/slurm_shard.sh" "$parts" "$shards" "$bicmlab" run "${run[@]}")
last=$(submit --dependency "afterok:$array" --kill-on-invalid-dep yes --cpus-per-task 1 \
    --output "${parts//%/%%}/merge.log" \
    <(printf '#!/bin/sh\nexec "$@"\n') "$bicmlab" merge "${files[@]}" --out "$out" --overwrite "${merge[@]}")
echo "Job $array runs $shards shards in $parts, and job $last then writes $out."
