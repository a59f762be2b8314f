/* evolution: the threshold of a code's ensemble, bit mapping and constellation. */
#include "core/decibel.h"
#include "evolution/threshold.h"
#include "study/jobs/link_limit.h"
#include "study/jobs/link_task.h"

#include <string.h>

/* A measured limit may be this much too high. */
#define DOUBT_OF_LIMIT_DB 0.05

/* With a bare protograph, the link has no code. */
static bl_status find_protograph(const bl_task *task, const bl_link *link, bl_arena *arena,
                                 bl_protograph *graph, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    if (!settings->protograph)
        return bl_protograph_of_codec(link->codec, arena, graph, error);
    return bl_protograph_read(settings->protograph, settings->label_bits,
                              bl_link_points(link)->bits, arena, graph, error);
}

static bl_fingerprint fingerprint_of(const bl_protograph *graph)
{
    bl_fingerprint fingerprint = {0};
    for (size_t row = 0; row < graph->rows; row++)
        for (size_t edge = graph->row_start[row]; edge < graph->row_start[row + 1]; edge++)
            bl_fingerprint_add(&fingerprint, row << 32 | graph->column_of[edge]);
    return fingerprint;
}

static bl_status prepare(const bl_task *task, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_settings *const settings = task->settings;
    const bl_link *link;
    bl_protograph graph;
    if ((settings->protograph != NULL) == bl_request_is_coded(&settings->link))
        return BL_REFUSE(error, "evolution needs either a modcod or code, or a protograph");
    if (!settings->unlimited && settings->link.codec.decoder.iterations == 0)
        return BL_REFUSE(error,
                         "iterations: evolution needs at least 1; for no limit give unlimited");
    if (settings->protograph && strcmp(settings->link.codec.interleaver, "standard") != 0)
        return BL_REFUSE(error, "interleaver: a protograph takes label_bits instead");
    settings->link.codec.decoder.kind = BL_DECODER_BP;
    BL_TRY(BL_ADD_COLUMNS(task, error, BL_DECIBELS("threshold_db", ALWAYS),
                          BL_DECIBELS("ebn0_db", ALWAYS), BL_DECIBELS("capacity_db", ALWAYS),
                          BL_REAL("code_rate", "", ALWAYS), BL_LINK_COLUMNS));
    BL_TRY(bl_link_task_prepare(task, &link, error));
    if (link->modem->options.uncoded_planes)
        return BL_REFUSE(error, "coded_bits: evolution does not model uncoded bits");
    BL_TRY(find_protograph(task, link, &scratch, &graph, error));
    if (graph.rate >= 1)
        return BL_REFUSE(error, "puncture: evolution needs a code rate below 1");
    bl_task_set(task, "code_rate", graph.rate);
    if (!settings->protograph)
        return BL_OK;
    bl_task_set(task, "payload_bits", (double)NAN);
    bl_task_set(task, "symbols", (double)NAN);
    bl_task_set(task, "efficiency", graph.rate * (double)graph.label_bits);
    return bl_task_record_fingerprint(task, "protograph", fingerprint_of(&graph), error);
}

static bl_status store(const bl_task *task, const bl_link *link, const bl_evolution *found,
                       bl_arena *scratch, bl_error *error)
{
    bl_meter *meter;
    bl_tuning tuning;
    BL_TRY(bl_meter_create(link, task->machine.tier, task->monitor, scratch, &meter, error));
    BL_TRY(bl_meter_tune(meter, found->threshold_db, scratch, &tuning, error));
    bl_task_set_back_off(task, &tuning);
    bl_task_set(task, "threshold_db", found->threshold_db);
    bl_task_set(task, "ebn0_db",
                bl_tuned_esn0_db(&tuning, found->threshold_db) -
                    bl_to_db(bl_task_get(task, "efficiency")));
    return bl_task_set_design(task, bl_link_points(link),
                              (bl_history){found->chart, found->chart_count, "bit"}, error);
}

static bl_status compute(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_settings *const settings = task->settings;
    const bl_decoder_options *const decoder = &settings->link.codec.decoder;
    const bl_link *link;
    bl_protograph graph;
    bl_evolution *found;
    double limit_db;
    BL_NEW(found, 1, scratch, error);
    BL_TRY(bl_task_create_link(task, scratch, &link, error));
    BL_TRY(find_protograph(task, link, scratch, &graph, error));
    BL_TRY(bl_ergodic_limit_db(task, link, graph.rate * (double)graph.label_bits, scratch,
                               &limit_db, error));
    bl_task_set(task, "capacity_db", limit_db);
    if (isnan(limit_db))
        return bl_task_warn(task, "no SNR is enough for this code's rate", error);
    const bl_evolution_request request = {&graph,
                                          link,
                                          !bl_link_is_plain(link) || bl_link_points(link)->size >
                                                                         BL_MAX_UNSEPARABLE_POINTS,
                                          decoder->schedule == BL_SCHEDULE_LAYERED,
                                          settings->unlimited ? 0 : decoder->iterations,
                                          limit_db - DOUBT_OF_LIMIT_DB,
                                          task->machine,
                                          task->monitor};
    BL_TRY(bl_evolve(&request, found, error));
    if (isnan(found->threshold_db))
        return bl_task_warn(task, "the decoder converges at no SNR", error);
    if (found->threshold_db < limit_db)
        return bl_task_warn(task,
                            "the rate is so near its most that the bits come right below "
                            "capacity_db; there is no threshold",
                            error);
    return store(task, link, found, scratch, error);
}

const bl_job bl_job_evolution = {prepare, .compute = compute};
