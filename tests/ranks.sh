#!/usr/bin/env bash
# ranks.sh BICMLAB MPIRUN: three ranks find what one process does.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
# shellcheck source=tests/small_jobs.sh
source "$source_dir/tests/small_jobs.sh"
[ -x "${2:-}" ] || exit 77

# Open MPI's settings for a container: root, few cores, shared memory only. It also never frees its memory.
export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo ASAN_OPTIONS=detect_leaks=0
mpirun=$2
launch() { "$mpirun" "$@" >out 2>err; }

for job in simulation search design coded_design; do
    declare -n words=$job
    check exits 0 "${words[@]}" --out whole.h5 --overwrite
    rows=$(wc -l <out)
    check launch -n 3 "$bicmlab" "${words[@]}" --out $job.h5
    check lines out "$rows"
    check same whole.h5 $job.h5
done

# Ranks of unlike speed, which continue what one process began.
check exits 0 "${simulation[@]:0:7}" --max-frames 1000 --time 0.01 --out mixed.h5
check launch -n 1 "$bicmlab" "${simulation[@]}" --out mixed.h5 --resume : -n 1 "$bicmlab" "${simulation[@]}" --simd portable
check same simulation.h5 mixed.h5

launch -n 1 "$bicmlab" "${simulation[@]}" : -n 1 "$bicmlab" "${simulation[@]}" --seed 2
check [ $? -eq 2 ]
check has err "rank 1 has other settings"
launch -n 2 "$bicmlab" simulate --modcod wrong --esn0 1
check [ "$(grep -c "unknown MODCOD" err)" -eq 1 ]
finish
