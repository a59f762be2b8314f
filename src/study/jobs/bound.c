/* bound: the Es/N0 that the best code of a length and payload needs for an FER. */
#include "channel/channel.h"
#include "study/jobs/link_task.h"
#include "study/settings/conditions.h"
#include "theory/bounds.h"
#include "theory/outage.h"
#include "theory/shannon.h"

/* For any signal. More would need over 120 dB. */
#define MOST_BITS_PER_SYMBOL 36

/* More would need less than -40 dB. */
#define MOST_SYMBOLS_PER_BIT 5000

static const bl_column_spec columns[] = {BL_WHOLE("payload_bits", "bit", IN_DATA),
                                         BL_RATE("efficiency", IN_DATA)};
static const bl_column_spec of_length[] = {
    BL_DECIBELS("capacity_db", ALWAYS), BL_DECIBELS("converse_db", ALWAYS),
    BL_DECIBELS("normal_db", ALWAYS), BL_DECIBELS("achievable_db", ALWAYS)};

static bool has_block_fading(const bl_task *task)
{
    return task->loaded->channel->properties.has_long_fades;
}

/* A MODCOD gives whatever the other settings do not. */
static bl_status take_modcod(const bl_task *task, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_settings *const settings = task->settings;
    uint64_t *const payload_bits = &settings->link.codec.transport.payload_bits;
    bl_link_inputs inputs = bl_task_inputs(task);
    const bl_link *link;
    inputs.request.codec.transport.payload_bits = 0;
    BL_TRY(bl_link_create(&inputs, &scratch, &link, NULL, error));
    settings->symbols = settings->symbols ? settings->symbols : link->symbols;
    *payload_bits = *payload_bits ? *payload_bits : link->payload_bits;
    return bl_task_use_constellation(task, bl_link_points(link), error);
}

static bl_status check_channel(const bl_task *task, bl_error *error)
{
    const bl_channel *const channel = task->loaded->channel;
    const uint64_t symbols = task->settings->symbols, block = channel->properties.steady_cells;
    if (!has_block_fading(task))
        return !task->loaded->points && bl_channel_law(channel, BL_LAW_FINE).count > 1
                   ? BL_REFUSE(error, "bound needs a constellation on this channel")
                   : BL_OK;
    if (channel->options.erasure > 0)
        return BL_REFUSE(error, "erasure: there is no bound with both erasures and a fading_block");
    if (block < symbols && (symbols % block || symbols / block > BL_MAX_OUTAGE_BLOCKS))
        return BL_REFUSE(error,
                         "fading_block: a codeword must be up to %d whole blocks, or lie in one",
                         BL_MAX_OUTAGE_BLOCKS);
    return BL_OK;
}

static bl_status check_sizes(const bl_task *task, bl_error *error)
{
    const bl_constellation *const points = task->loaded->points;
    const uint64_t symbols = task->settings->symbols;
    const uint64_t payload_bits = task->settings->link.codec.transport.payload_bits;
    if (symbols == 0 || payload_bits == 0)
        return BL_REFUSE(error, "bound needs symbols and payload_bits, or a modcod");
    if (payload_bits < 2)
        return BL_REFUSE(error, "payload_bits: bound needs at least 2");
    if (payload_bits >= symbols * (points ? points->bits : MOST_BITS_PER_SYMBOL))
        return BL_REFUSE(error, "payload_bits: it must be below %zu for each symbol",
                         points ? points->bits : MOST_BITS_PER_SYMBOL);
    if (payload_bits * MOST_SYMBOLS_PER_BIT < symbols)
        return BL_REFUSE(error, "symbols: bound takes up to %d for each payload bit",
                         MOST_SYMBOLS_PER_BIT);
    if (task->settings->fer >= 1 - exp2(-(double)payload_bits))
        return BL_REFUSE(error, "fer: guessing does as well with so few payload bits");
    if (!points)
        return BL_OK;
    if (points->size > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "constellation: bound takes up to %zu points",
                         BL_MAX_UNSEPARABLE_POINTS);
    return bl_require_plain_points(points, "bound", error);
}

static bl_status add_columns(const bl_task *task, bl_error *error)
{
    if (has_block_fading(task)) {
        BL_TRY(BL_ADD_COLUMNS(task, error, BL_DECIBELS("outage_db", ALWAYS)));
        return task->loaded->points
                   ? BL_ADD_COLUMNS(task, error, BL_DECIBELS("bicm_outage_db", ALWAYS))
                   : BL_OK;
    }
    BL_TRY(bl_task_add_columns(task, of_length, BL_COUNT(of_length), error));
    if (!task->loaded->points)
        return BL_ADD_COLUMNS(task, error, BL_DECIBELS("cone_db", ALWAYS));
    return BL_ADD_COLUMNS(task, error, BL_DECIBELS("bicm_normal_db", ALWAYS),
                          BL_DECIBELS("bicm_achievable_db", ALWAYS),
                          BL_WORDS("converse_of", ALWAYS));
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_channel_properties channel = channel_of(settings);
    if (channel.has_amplifier || channel.has_carriers)
        return BL_REFUSE(error, "channel: bound takes awgn, rayleigh or rice");
    BL_TRY(bl_channel_task_prepare(task, error));
    BL_TRY(settings->link.modcod ? take_modcod(task, error)
                                 : bl_task_load_constellation(task, error));
    BL_TRY(check_sizes(task, error));
    BL_TRY(check_channel(task, error));
    BL_TRY(add_columns(task, error));
    BL_TRY(bl_task_add_columns(task, columns, BL_COUNT(columns), error));
    const double payload_bits = (double)settings->link.codec.transport.payload_bits;
    bl_task_set(task, "payload_bits", payload_bits);
    bl_task_set(task, "efficiency", payload_bits / (double)settings->symbols);
    return BL_OK;
}

static bl_status compute_outage(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_channel_properties *const channel = &task->loaded->channel->properties;
    const bl_fading_law unfaded = {1, {1}, {1}};
    bl_outage_request request = {BL_MAX(1, task->settings->symbols / channel->steady_cells),
                                 channel->k_factor, bl_task_get(task, "efficiency"),
                                 task->settings->fer, .measure = BL_MEASURE_CM};
    double esn0_db;
    if (task->loaded->points)
        BL_TRY(bl_capacity_create(task->loaded->points, &unfaded, task->machine, scratch,
                                  &request.capacity, error));
    BL_TRY(bl_outage_esn0_db(&request, &esn0_db, error));
    bl_task_set(task, "outage_db", esn0_db);
    if (!task->loaded->points)
        return BL_OK;
    request.measure = BL_MEASURE_BICM;
    BL_TRY(bl_outage_esn0_db(&request, &esn0_db, error));
    bl_task_set(task, "bicm_outage_db", esn0_db);
    return BL_OK;
}

static bl_status store_bounds(const bl_task *task, const bl_bounds *bounds, bl_error *error)
{
    bl_task_set(task, "normal_db", bounds->normal_db);
    bl_task_set(task, "converse_db", bounds->converse_db);
    bl_task_set(task, "achievable_db", bounds->achievable_db);
    if (!task->loaded->points) {
        bl_task_set(task, "cone_db", bounds->cone_db);
        return BL_OK;
    }
    bl_task_set(task, "bicm_normal_db", bounds->bicm_normal_db);
    bl_task_set(task, "bicm_achievable_db", bounds->bicm_achievable_db);
    if (isnan(bounds->converse_db))
        return BL_OK;
    return bl_task_set_text(task, "converse_of", bounds->converse_of, error);
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    if (has_block_fading(task))
        return compute_outage(task, scratch, error);
    const double efficiency = bl_task_get(task, "efficiency");
    const bl_fading_law law = bl_channel_law(task->loaded->channel, BL_LAW_FINE);
    bl_bound_request request = {task->loaded->points,
                                &law,
                                (double)task->settings->symbols,
                                bl_task_get(task, "payload_bits"),
                                task->settings->fer,
                                bl_shannon_esn0_db(efficiency),
                                task->monitor};
    if (request.points) {
        bl_capacity *capacity;
        BL_TRY(bl_capacity_create(request.points, &law, task->machine, scratch, &capacity, error));
        request.capacity_db = bl_capacity_esn0_db(capacity, efficiency, BL_MEASURE_CM);
    }
    bl_task_set(task, "capacity_db", request.capacity_db);
    if (isnan(request.capacity_db))
        return bl_task_warn(task, "no SNR is enough for this payload", error);
    bl_bounds bounds;
    BL_TRY(bl_find_bounds(&request, &bounds, error));
    const bool expects_converse = law.count == 1;
    if (isnan(bounds.achievable_db + bounds.normal_db) ||
        (expects_converse && isnan(bounds.converse_db)))
        BL_TRY(bl_task_warn(
            task, "a bound that is missing reaches this FER at no SNR, or at every one", error));
    return store_bounds(task, &bounds, error);
}

const bl_job bl_job_bound = {prepare, .compute = compute};
