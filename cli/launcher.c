#include "cli/launcher.h"

#include "text/file.h"
#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <omp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* 0 if it is not set. */
static size_t number_in(const char *variable)
{
    const char *const text = getenv(variable);
    size_t number;
    return text && bl_parse_size(text, 1 << 30, &number) ? number : 0;
}

bool is_launched(void)
{
    return number_in("OMPI_COMM_WORLD_SIZE") > 1 || number_in("PMI_SIZE") > 1 ||
           (getenv("PMIX_RANK") && number_in("SLURM_STEP_NUM_TASKS") > 1);
}

bool is_same_on_all_ranks(char *const *command_line)
{
    const char *const program = getenv("OMPI_COMMAND"), *rest = getenv("OMPI_ARGV");
    if (number_in("OMPI_NUM_APP_CTX") != 1 || !program || !command_line[0] ||
        strcmp(bl_path_name(program), bl_path_name(command_line[0])) != 0)
        return false;
    /* The launcher has joined the arguments with blanks. */
    rest = rest ? rest : "";
    for (char *const *word = command_line + 1; *word; word++) {
        if (strncmp(rest, *word, strlen(*word)) != 0)
            return false;
        rest += strlen(*word);
        if (word[1] && *rest++ != ' ')
            return false;
    }
    return *rest == '\0';
}

bool is_first_rank(void)
{
    return number_in("OMPI_COMM_WORLD_RANK") == 0;
}

size_t launched_ranks_on_node(void)
{
    const size_t open_mpi = number_in("OMPI_COMM_WORLD_LOCAL_SIZE"),
                 mpich = number_in("MPI_LOCALNRANKS");
    return open_mpi ? open_mpi : mpich ? mpich : 1;
}

/* A PMI launcher hangs up on a rank that has finished with MPI. */
static bool has_pmi_hung_up(void)
{
    struct pollfd connection = {.fd = (int)number_in("PMI_FD")};
    return getenv("PMI_FD") && poll(&connection, 1, 0) > 0;
}

/* A PMIx launcher has a folder that lasts as long as the launch, where a rank can leave a mark. */
static bool finds_or_leaves_mark(void)
{
    const char *const folder = getenv("PMIX_SERVER_TMPDIR"), *const job = getenv("PMIX_NAMESPACE");
    if (!folder || !job)
        return false;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/bicmlab.%s.%zu", folder, job, number_in("PMIX_RANK"));
    const int mark = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (mark < 0)
        return errno == EEXIST;
    close(mark);
    return false;
}

bool take_turn_at_mpi(void)
{
    return !has_pmi_hung_up() && !finds_or_leaves_mark();
}

/* OpenMP counts the cores that the process may use, but a scheduler or other ranks may have claims
 * on those. */
void choose_threads(size_t ranks_on_node)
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
