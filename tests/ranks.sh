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
launch() { timeout 120 "$mpirun" "$@" >out 2>err; }

for job in simulation search design coded_design rare_curve rare_search; do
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
launch -n 2 "$bicmlab" simulate --wrong 1
check [ "$(grep -c "unknown flag" err)" -eq 1 ]

# in_script COMMANDS: two ranks run these in a shell, with their rank in $rank and a small simulation in $quick.
quick=(simulate --constellation qpsk --frame-bits 100 --max-frames 50 --esn0 "1,2")
in_script() { launch -n 2 bash -ec "b=${bicmlab@Q} quick='${quick[*]}'; rank=\$OMPI_COMM_WORLD_RANK; $1"; }
check exits 0 "${quick[@]}" --out quick.h5

# shellcheck disable=SC2016
{
    # Each rank has its own shard, its own capacity or its own run; and only one asks for what needs no MPI.
    check in_script '$b $quick --shard $rank/2 --out shard$rank.h5
        $b capacity --constellation qpsk --esn0 $rank --out capacity$rank.h5
        $b $quick --seed 1$rank --mpi off --out own$rank.h5
        [ $rank = 0 ] || { $b --version; $b --help; $b show shard1.h5; $b $quick --dry-run; }'
    check lacks err warning
    check exits 0 merge shard{0,1}.h5 --out shards.h5
    check same quick.h5 shards.h5
    check [ -e capacity1.h5 ]
    check [ -e own1.h5 ]

    # The first run is shared, and the second cannot be.
    check in_script '$b $quick --shard 0/2 --mpi on --out shared.h5; $b $quick --out second$rank.h5
        ! $b $quick --mpi on'
    check same shard0.h5 shared.h5
    check same quick.h5 second1.h5
    check has err "so this one now runs alone"
    check has err "mpi: a rank can start MPI only once"

    in_script '$b $quick --shard $rank/2 --mpi on --out both.h5 || true'
    check has err "rank 1 has another --shard than rank 0"
    in_script '$b $quick --out apart$rank.h5 || true'
    check has err "rank 1 has another --out than rank 0"
    in_script '$b $quick --errors 1$rank || true'
    check has err "rank 1 has other settings"
}

# The same command on every rank is carried out once.
check launch -n 2 "$bicmlab" "${quick[@]}" --shard 1/2 --out direct.h5
check lines out 3
check same shard1.h5 direct.h5
check launch -n 2 "$bicmlab" capacity --constellation qpsk --esn0 1 --out once.h5
check lines out 2

# A PMI launcher that has hung up: here, a pipe with no writer.
exec 9< <(:)
cat <&9
PMI_SIZE=2 PMI_FD=9 check exits 0 "${quick[@]}"
check has err "so this one now runs alone"
finish
