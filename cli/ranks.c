#include "cli/ranks.h"

#include "core/monitor.h"
#include "core/text.h"

#include <omp.h>
#include <stdlib.h>
#include <unistd.h>

/* 0 if it is not set. */
static size_t number_in(const char *variable)
{
    const char *const text = getenv(variable);
    size_t number;
    return text && bl_parse_size(text, 1 << 30, &number) ? number : 0;
}

static bool is_launched(void)
{
    return number_in("OMPI_COMM_WORLD_SIZE") > 1 || number_in("PMI_SIZE") > 1 ||
           (getenv("PMIX_RANK") && number_in("SLURM_STEP_NUM_TASKS") > 1);
}

/* OpenMP counts the cores that the process may use, but a scheduler or other ranks may have claims
 * on those. */
static void choose_threads(size_t ranks_on_node)
{
    size_t threads =
        BL_MIN((size_t)omp_get_max_threads(),
               BL_MAX((size_t)sysconf(_SC_NPROCESSORS_ONLN) / ranks_on_node, (size_t)1));
    if (number_in("SLURM_CPUS_PER_TASK"))
        threads = BL_MIN(threads, number_in("SLURM_CPUS_PER_TASK"));
    else if (number_in("SLURM_CPUS_ON_NODE"))
        threads =
            BL_MIN(threads, BL_MAX(number_in("SLURM_CPUS_ON_NODE") / ranks_on_node, (size_t)1));
    if (!getenv("OMP_NUM_THREADS"))
        omp_set_num_threads((int)threads);
}

#ifdef BL_HAVE_MPI
#include <mpi.h>

/* A rank that has waited this long naps between its looks, so that it leaves its core to others. */
#define PATIENCE_SECONDS 2e-3

static void send_packet(size_t rank, const bl_packet *packet)
{
    MPI_Send(packet->values, packet->has_failed ? 0 : (int)packet->count, MPI_DOUBLE, (int)rank, 0,
             MPI_COMM_WORLD);
}

static void receive_packet(size_t rank, bl_packet *packet)
{
    MPI_Status about;
    int has_come = 0, count;
    for (const double start = bl_seconds();
         MPI_Iprobe((int)rank, 0, MPI_COMM_WORLD, &has_come, &about), !has_come;)
        if (bl_seconds() - start > PATIENCE_SECONDS)
            usleep(50);
    MPI_Get_count(&about, MPI_DOUBLE, &count);
    bl_packet_reset(packet, (size_t)count);
    if (packet->has_failed)
        MPI_Abort(MPI_COMM_WORLD, BL_FAILED);
    MPI_Recv(packet->values, count, MPI_DOUBLE, (int)rank, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

static bl_status start_mpi(ranks *out, bl_error *error)
{
    static bl_team team = {0, send_packet, receive_packet};
    int level, rank, size, on_node;
    MPI_Comm node;
    if (MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level) != MPI_SUCCESS)
        return BL_FAIL(error, "MPI does not start");
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Comm_size(node, &on_node);
    MPI_Comm_free(&node);
    choose_threads((size_t)on_node);
    team.size = (size_t)size;
    *out = (ranks){&team, rank == 0};
    return size > 1
               ? BL_OK
               : BL_REFUSE(error,
                           "the launcher does not belong to the MPI that bicmlab was built with");
}

static void stop_mpi(void)
{
    MPI_Finalize();
}
#else
static bl_status start_mpi(const ranks *out, bl_error *error)
{
    (void)out;
    return BL_REFUSE(error, "this bicmlab was built without MPI; install libopenmpi-dev and build "
                            "again, or use --shard");
}

static void stop_mpi(void)
{
}
#endif

bl_status join_ranks(ranks *out, bl_error *error)
{
    *out = (ranks){NULL, true};
    if (is_launched())
        return start_mpi(out, error);
    choose_threads(1);
    return BL_OK;
}

void leave_ranks(const ranks *joined)
{
    if (joined->team && joined->is_leader)
        bl_team_dismiss(joined->team);
    if (joined->team)
        stop_mpi();
}
