#include "cli/ranks.h"

#include "cli/launcher.h"
#include "core/monitor.h"

#include <unistd.h>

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
    *out = (ranks){rank == 0 ? RANK_LEADS : RANK_FOLLOWS, .team = &team};
    return size > 1
               ? BL_OK
               : BL_REFUSE(error,
                           "the launcher does not belong to the MPI that bicmlab was built with");
}

void leave_ranks(const ranks *joined)
{
    if (joined->team && joined->role == RANK_LEADS)
        bl_team_dismiss(joined->team);
    if (joined->team)
        MPI_Finalize();
}

void exit_all_ranks(const bl_team *team, int status)
{
    if (team)
        MPI_Abort(MPI_COMM_WORLD, status);
    _exit(status);
}
#else
static bl_status start_mpi(const ranks *out, bl_error *error)
{
    (void)out;
    return BL_REFUSE(error, "this bicmlab was built without MPI; install libopenmpi-dev and build "
                            "again, or give each rank a --shard, or --mpi off");
}

void leave_ranks(const ranks *joined)
{
    (void)joined;
}

void exit_all_ranks(const bl_team *team, int status)
{
    (void)team;
    _exit(status);
}
#endif

static bool shares_work(bl_command command)
{
    return command == BL_SIMULATE || command == BL_THRESHOLD || command == BL_OPTIMIZE;
}

/* MPI waits for every rank, so each must come to the same answer here without asking the others.
 * A shard is most often one rank's own, unless all are known to have the same. */
static bool wants_mpi(const bl_settings *job, bool is_same_on_all)
{
    if (!job || job->dry_run)
        return false;
    return job->mpi == BL_USE_ON || (shares_work(job->command) && (!job->shard || is_same_on_all));
}

bl_status join_ranks(char *const *command_line, const bl_settings *job, ranks *out, bl_error *error)
{
    *out = (ranks){.role = RANK_LEADS};
    if (!is_launched() || (job && job->mpi == BL_USE_OFF)) {
        choose_threads(launched_ranks_on_node());
        return BL_OK;
    }
    const bool is_same_on_all = is_same_on_all_ranks(command_line);
    if (!wants_mpi(job, is_same_on_all)) {
        out->role = is_same_on_all && !is_first_rank() ? RANK_IS_SPARE : RANK_LEADS;
        out->could_join = job && !is_same_on_all;
        choose_threads(is_same_on_all ? 1 : launched_ranks_on_node());
        return BL_OK;
    }
    if (take_turn_at_mpi())
        return start_mpi(out, error);
    if (job->mpi == BL_USE_ON)
        return BL_REFUSE(error, "mpi: a rank can start MPI only once; launch each run by itself");
    fputs("bicmlab: warning: a rank can start MPI only once, so this one now runs alone; launch "
          "each run by itself, or give --mpi off\n",
          stderr);
    choose_threads(launched_ranks_on_node());
    return BL_OK;
}
