#!/usr/bin/env bash
# ./run_sweep.sh [flags]                         a constellation, then a sweep that takes the flags
# ./run_sweep.sh STUDY.yaml [flags]              any other study
# ./run_sweep.sh patents [--quick]               the five patents' figures, and a report
# ./run_sweep.sh --mpi N STUDY.yaml [flags]      the same on N ranks
# ./run_sweep.sh --slurm N STUDY.yaml [flags]    the same as a Slurm array of N shards, and their merge
set -euo pipefail
# shellcheck source=scripts/setup.sh
source "$(dirname "$0")/scripts/setup.sh"
bicmlab=$root/build/bicmlab

case ${1:-} in
--help | -h)
    sed -n 's/^# \(\.\/\)/\1/p' "$0"
    exit
    ;;
--mpi | --slurm)
    if [ $# -lt 3 ] || [[ ! $2 =~ ^[1-9][0-9]{0,4}$ ]]; then
        echo "run_sweep.sh: $1 needs a number from 1 to 99999, and a study" >&2
        exit 2
    fi
    [ "$1" = --slurm ] || needs+=("${mpi_needs[@]}")
        ;;
patents) needs+=(python3:command:python3) ;;
esac
install_packages
build "$root/build" bicmlab

case ${1:---} in
patents)
    exec python3 -B "$root/gallery/patents.py" "$bicmlab" "${@:2}"
    ;;
--mpi)
    # All ranks have the same flags, so they share even a shard. Unbound, a rank's threads can use all its cores.
    together=(--mpi on)
    [[ " ${*:3}" != *" --mpi"[\ =]* ]] || together=()
    exec mpirun -n "$2" --bind-to none "$bicmlab" run "${@:3}" "${together[@]}"
    ;;
--slurm)
    exec "$root/scripts/slurm_submit.sh" "$bicmlab" "${@:2}"
    ;;
--*)
    cd "$root"
    shared=()
    words=" ${*,,} "
    if [[ $words = *" --overwrite"[\ =]* && ! $words =~ \ --overwrite[\ =](false|no|off)\  ]]; then
        shared=(--overwrite)
    fi
    "$bicmlab" run configs/nuc64.yaml "${shared[@]}"
    exec "$bicmlab" run configs/dvbs2-curves.yaml "$@"
    ;;
*)
    exec "$bicmlab" run "$@"
    ;;
esac
