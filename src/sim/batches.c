#include "sim/batches.h"

#include "core/monitor.h"
#include "sim/trial_packets.h"

/* A batch lasts a tenth of its point's time so far, within these. */
#define SHORTEST_SECONDS 0.1
#define LONGEST_SECONDS 0.5

typedef enum { RUN, TRY, RECOUNT } order;

struct bl_batches {
    const bl_link *link;
    const char *column_order;
    bl_machine machine;
    bl_runner *runner;
    bl_balance balance;
    bool is_link_known;
};

bl_status bl_batches_create(const bl_link *link, const char *column_order, bl_machine machine,
                            bl_arena *arena, bl_batches **out, bl_error *error)
{
    BL_NEW(*out, 1, arena, error);
    **out = (bl_batches){link, column_order, .machine = machine};
    BL_TRY(bl_balance_create(machine.team, arena, &(*out)->balance, error));
    return bl_runner_create(link, machine, arena, &(*out)->runner, error);
}

bl_runner *bl_batches_runner(const bl_batches *batches)
{
    return batches->runner;
}

size_t bl_batches_ranks(const bl_batches *batches)
{
    return batches->balance.ranks;
}

static size_t batch_size(const bl_batches *batches, const bl_stop_rule *rule,
                         const bl_counts *counts)
{
    const size_t ranks = batches->balance.ranks;
    const double frames = (double)counts->frames;
    const double seconds = fmin(fmin(fmax(SHORTEST_SECONDS, counts->seconds / 10), LONGEST_SECONDS),
                                rule->seconds - counts->seconds);
    /* Growth is limited because the first frames say little about the rate. */
    double wanted = counts->seconds > 0 ? fmin(frames / counts->seconds * seconds, 8 * frames) : 0;
    if (ranks > 1) /* one rank stops at the last error, but those after it would not */
        wanted = fmin(wanted, frames * (double)(rule->errors - counts->frame_errors) /
                                  ((double)counts->frame_errors + 1));
    const size_t size = bl_round_up(1 + (size_t)fmax(0, fmin(wanted, 1e12)),
                                    ranks * bl_runner_least_frames(batches->runner));
    return BL_MIN(BL_MIN(size, ranks * BL_LARGEST_RUN), rule->max_frames - counts->frames);
}

static void put_link(const bl_batches *batches, bl_packet *request)
{
    const bl_constellation *const points = bl_link_points(batches->link);
    bl_put(request, batches->link->tuning.ibo_db);
    bl_put_text(request, batches->column_order);
    bl_put_all(request, points->i, points->size);
    bl_put_all(request, points->q, points->size);
}

static bl_status take_link(bl_frame_server *server, bl_link_inputs inputs, bl_machine machine,
                           bl_packet *request, bl_error *error)
{
    const size_t size = inputs.loaded.points->size;
    char interleaver[32];
    double *coordinates;
    const bl_link *link;
    bl_arena_release(&server->arena);
    server->runner = NULL;
    BL_NEW(coordinates, 2 * size, &server->arena, error);
    inputs.request.tuning.ibo_db = bl_get(request);
    bl_get_text(request, interleaver, sizeof interleaver);
    bl_get_all(request, coordinates, 2 * size);
    if (*interleaver)
        BL_TRY(bl_arena_format(&server->arena, &inputs.request.codec.interleaver, error, "%s",
                               interleaver));
    BL_TRY(bl_constellation_create(coordinates, coordinates + size, size, &server->arena,
                                   &inputs.loaded.points, error));
    BL_TRY(bl_link_create(&inputs, &server->arena, &link, NULL, error));
    return bl_runner_create(link, machine, &server->arena, &server->runner, error);
}

static bl_status serve_trials(bl_runner *runner, bl_packet *request, bl_packet *answer,
                              bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_trials list;
    bl_frame_outcome *outcomes;
    BL_TRY(bl_trials_get(request, &scratch, &list, error));
    BL_NEW(outcomes, list.count, &scratch, error);
    const double start = bl_seconds();
    BL_TRY(bl_runner_try(runner, &list, outcomes, error));
    bl_put(answer, bl_seconds() - start);
    bl_outcomes_put(outcomes, list.count, answer);
    return BL_OK;
}

bl_status bl_serve_frames(bl_frame_server *server, const bl_link_inputs *inputs, bl_machine machine,
                          bl_packet *request, bl_packet *answer, bl_error *error)
{
    const order kind = (order)bl_get_size(request, RECOUNT);
    const bool has_link = bl_get_size(request, 1);
    if (has_link)
        BL_TRY(take_link(server, *inputs, machine, request, error));
    if (kind == TRY && server->runner)
        return serve_trials(server->runner, request, answer, error);
    bl_run_of_frames frames = {.enough_errors = bl_get_size(request, SIZE_MAX)};
    frames.series.seed = bl_get_size(request, SIZE_MAX);
    frames.series.offset = bl_get_size(request, SIZE_MAX);
    frames.series.step = bl_get_size(request, SIZE_MAX);
    frames.first = bl_get_size(request, SIZE_MAX);
    frames.count = bl_get_size(request, BL_LARGEST_RUN);
    frames.snr_db = bl_get(request);
    if (request->has_failed || !server->runner)
        return BL_FAIL(error, "a request came damaged");
    if (kind == RUN)
        BL_TRY(bl_runner_run(server->runner, &frames, error));
    const bl_counts counts = bl_runner_counts(server->runner, frames.enough_errors);
    bl_counts_put(&counts, answer);
    return BL_OK;
}

static void begin_request(const bl_batches *batches, order kind, bl_packet *request)
{
    bl_begin_request(request, BL_ASK_FRAMES, batches->machine.row);
    bl_put(request, kind);
    bl_put(request, !batches->is_link_known);
    if (!batches->is_link_known)
        put_link(batches, request);
}

static void ask(const bl_batches *batches, size_t rank, order kind, const bl_run_of_frames *frames,
                bl_packet *request)
{
    begin_request(batches, kind, request);
    const double values[] = {(double)frames->enough_errors,
                             (double)frames->series.seed,
                             (double)frames->series.offset,
                             (double)frames->series.step,
                             (double)frames->first,
                             (double)frames->count,
                             frames->snr_db};
    bl_put_all(request, values, BL_COUNT(values));
    batches->machine.team->send(rank, request);
}

/* Adds a rank's stretch, unless an earlier one has met the rule. */
static bl_status collect(const bl_batches *batches, size_t rank, uint64_t errors, bl_packet *packet,
                         bl_counts *counts, bl_error *error)
{
    BL_TRY(bl_team_await(batches->machine.team, rank, packet, error));
    bl_counts part = bl_counts_get(packet);
    bl_balance_note(&batches->balance, rank, part.frames, part.seconds);
    if (counts->frame_errors >= errors)
        return BL_OK;
    if (counts->frame_errors + part.frame_errors >= errors) {
        ask(batches, rank, RECOUNT,
            &(bl_run_of_frames){.enough_errors = errors - counts->frame_errors}, packet);
        BL_TRY(bl_team_await(batches->machine.team, rank, packet, error));
        part = bl_counts_get(packet);
    }
    bl_counts_add(counts, &part);
    return BL_OK;
}

bl_status bl_batches_run(bl_batches *batches, bl_series_of_frames series, double snr_db,
                         const bl_stop_rule *rule, bl_counts *counts, bl_error *error)
{
    if (bl_stop_reason(rule, counts))
        return BL_OK;
    const bl_balance *const balance = &batches->balance;
    bl_balance_divide(balance, batch_size(batches, rule, counts));
    const bl_run_of_frames own = {series, snr_db, counts->frames,
                                  BL_MIN(balance->shares[0], BL_LARGEST_RUN),
                                  rule->errors - counts->frame_errors};
    bl_run_of_frames other = own;
    bl_packet packet = {0};
    const double start = bl_seconds();
    for (size_t rank = 1; rank < balance->ranks; rank++) {
        other.first += other.count;
        other.count = BL_MIN(balance->shares[rank], BL_LARGEST_RUN);
        ask(batches, rank, RUN, &other, &packet);
    }
    batches->is_link_known = true;

    bl_status status = bl_runner_run(batches->runner, &own, error);
    bl_counts sum = *counts;
    const bl_counts part = bl_runner_counts(batches->runner, own.enough_errors);
    bl_balance_note(balance, 0, part.frames, part.seconds);
    bl_counts_add(&sum, &part);
    for (size_t rank = 1; rank < balance->ranks;
         rank++) { /* every answer is awaited, whatever has failed */
        const bl_status collected = collect(batches, rank, rule->errors, &packet, &sum,
                                            status == BL_OK ? error : &(bl_error){{0}});
        status = status == BL_OK ? collected : status;
    }
    bl_packet_free(&packet);
    sum.seconds = counts->seconds + bl_seconds() - start;
    if (status == BL_OK)
        *counts = sum;
    return status;
}

static bl_status collect_outcomes(const bl_batches *batches, size_t rank, bl_packet *packet,
                                  bl_frame_outcome *outcomes, bl_error *error)
{
    const size_t count = batches->balance.shares[rank];
    BL_TRY(bl_team_await(batches->machine.team, rank, packet, error));
    bl_balance_note(&batches->balance, rank, count, bl_get(packet));
    bl_outcomes_get(packet, outcomes, count);
    return packet->has_failed ? BL_FAIL(error, "an answer came damaged") : BL_OK;
}

bl_status bl_batches_try(bl_batches *batches, const bl_trials *list, bl_frame_outcome *outcomes,
                         bl_error *error)
{
    const bl_balance *const balance = &batches->balance;
    bl_balance_divide(balance, list->count);
    const bl_trials own = {list->snr_db, list->trials, balance->shares[0]};
    bl_trials other = own;
    bl_packet packet = {0};
    for (size_t rank = 1; rank < balance->ranks; rank++) {
        other.trials += other.count;
        other.count = balance->shares[rank];
        begin_request(batches, TRY, &packet);
        bl_trials_put(&other, &packet);
        batches->machine.team->send(rank, &packet);
    }
    batches->is_link_known = true;

    const double start = bl_seconds();
    bl_status status = bl_runner_try(batches->runner, &own, outcomes, error);
    bl_balance_note(balance, 0, own.count, bl_seconds() - start);
    for (size_t rank = 1; rank < balance->ranks; rank++) {
        outcomes += balance->shares[rank - 1];
        const bl_status collected = collect_outcomes(batches, rank, &packet, outcomes,
                                                     status == BL_OK ? error : &(bl_error){{0}});
        status = status == BL_OK ? collected : status;
    }
    bl_packet_free(&packet);
    return status;
}
