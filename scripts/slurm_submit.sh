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

# Shards always resume, since they may be requeued. The flags for the finished file go to the merge.
run=() merge=() where=() overwrite=false switch_words='true|yes|on|false|no|off'
shopt -s nocasematch
while [ $# -gt 0 ]; do
    words=("$1")
    [[ $1 != --* || $1 = *=* || ${2:---} = --* ]] || words+=("$2")
    case $1 in
    --resume | --overwrite) [[ ${2:-} =~ ^($switch_words)$ ]] || words=("$1") ;;
    esac
    case ${1%%=*} in
    --resume) ;;
    --out | --plots) where+=("${words[@]}") ;;
    --overwrite)
        [[ ${words[*]} =~ ^--overwrite([ =]($switch_words))?$ ]] || refuse "--overwrite takes true or false"
        case ${BASH_REMATCH[2]} in
        false | no | off) overwrite=false ;;
        *) overwrite=true ;;
        esac
        ;;
    --shard | --dry-run) refuse "${1%%=*} does not go with --slurm" ;;
    --plot[-_]format | --format) merge+=("${words[@]}") ;;
    *) run+=("${words[@]}") ;;
    esac
    shift ${#words[@]}
done
shopt -u nocasematch
plan=$("$bicmlab" run "${run[@]}" "${where[@]}" --overwrite --dry-run)
out=$(sed -n 's/^out: //p' <<<"$plan")
[ "$out" != none ] || refuse "--slurm needs a results file"
merge+=(--plots "$(sed -n 's/^plots: //p' <<<"$plan")")
parts=${out%.h5}.shards

if ! $overwrite; then
    [ ! -e "$out" ] || cksum <"$out" | cmp -s - "$parts/merged.cksum" ||
        refuse "$out: exists already, and is not the merge of its shards; choose another --out, or --overwrite"
    for part in "$parts"/0-of-*.h5; do
        [ ! -e "$part" ] || "$bicmlab" run "${run[@]}" --shard "0/$shards" --out "$part" --resume --dry-run >/dev/null
    done
fi
mkdir -p -- "$parts"
files=()
for ((shard = 0; shard < shards; shard++)); do
    files+=("$parts/$shard-of-$shards.h5")
done

submit() {
    sbatch --parsable --job-name "bicmlab-$(basename "$out" .h5)" --open-mode append "${options[@]}" "$@" | cut -d ';' -f 1
}

# The array is held until both jobs are accepted, so that a refusal loses nothing.
array=$(submit --hold --array "0-$((shards - 1))" --requeue --signal B:USR1@60 --output "${parts//%/%%}/%a.log" \
    "$scripts/slurm_shard.sh" "$parts" "$shards" "$bicmlab" run "${run[@]}")
last=$(submit --dependency "afterok:$array" --kill-on-invalid-dep yes --cpus-per-task 1 \
    --output "${parts//%/%%}/merge.log" \
    "$scripts/slurm_merge.sh" "$parts" "$out" "$bicmlab" merge "${files[@]}" "${merge[@]}") ||
    { scancel "$array" && exit 1; }
if $overwrite; then
    rm -f -- "$parts"/*-of-*.h5
    [ ! -e "$out" ] || cksum <"$out" >"$parts/merged.cksum"
fi
scontrol release "$array"
echo "Job $array runs $shards shards in $parts, and job $last then writes $out."
