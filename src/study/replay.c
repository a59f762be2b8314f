#include "study/replay.h"

#include "core/decibel.h"
#include "sim/critical.h"
#include "study/plan.h"
#include "study/store/identity.h"
#include "study/store/upgrade.h"

#include <string.h>

/* The wrong bits are listed when there are no more than this. */
enum { MOST_LISTED = 100 };

static bl_status take_settings(bl_study *study, const bl_results *stored, size_t row,
                               bl_error *error)
{
    for (const bl_column *column = stored->columns; column < stored->columns + stored->column_count;
         column++) {
        bl_entry entry = {.setting = column->spec.is_setting ? bl_setting_of_column(column) : NULL};
        if (!entry.setting || !bl_setting_is_for(entry.setting, BL_REPLAY) ||
            entry.setting->role == BL_ROLE_NOTE ||
            bl_value_is_missing(column->spec.type, column->values[row]))
            continue;
        char number[BL_VALUE_TEXT_SIZE];
        if (column->spec.type != BL_COLUMN_TEXT)
            snprintf(number, sizeof number, "%.17g", column->values[row].number);
        const char *const text = column->spec.type == BL_COLUMN_TEXT ? column->values[row].text
                                 : entry.setting->type != BL_SETTING_SWITCH ? number
                                 : column->values[row].number != 0          ? "true"
                                                                            : "false";
        BL_TRY(bl_study_read_values(study, &entry, text, false, error));
        BL_TRY(bl_study_add(study, &study->common, entry, error));
    }
    return BL_OK;
}

static bl_status take_row(bl_study *study, const char *path, bl_results **out, bl_error *error)
{
    const size_t row = bl_study_first_point(study).row;
    bl_results *stored;
    BL_TRY(bl_results_open(path, &stored, error));
    bl_arena_adopt(&study->arena, &stored->arena);
    if (strcmp(stored->job, "simulate") != 0)
        return BL_REFUSE(error, "%s: it holds a %s job; only simulated frames can be replayed",
                         path, stored->job);
    if (row > stored->rows || (row == 0 && stored->rows != 1))
        return BL_REFUSE(error, "%s: give a --row from 1 to %zu", path, stored->rows);
    study->is_from_results = true;
    *out = stored;
    return take_settings(study, stored, row ? row - 1 : 0, error);
}

/* From 0. */
static size_t row_of(const bl_study *study)
{
    return BL_MAX(bl_study_first_point(study).row, (uint64_t)1) - 1;
}

/* A file that the row names must still hold what it did, unless a flag replaces it. */
static bl_status check_files(bl_study *study, bl_results *stored, const bl_results *prepared,
                             bl_error *error)
{
    const size_t row = row_of(study);
    const bl_entry *entries[BL_MAX_SETTINGS];
    const bl_status upgraded = bl_upgrade_results(stored, prepared, error);
    bl_arena_adopt(&study->arena, &stored->arena);
    BL_TRY(upgraded);
    for (size_t e = 0, count = bl_study_entries(study, 0, entries); e < count; e++) {
        const char *const key = entries[e]->setting->key;
        const char *const checksum = bl_checksum_of(stored, key, row);
        if (!entries[e]->origin.is_flag && *checksum &&
            strcmp(checksum, bl_checksum_of(prepared, key, 0)) != 0)
            return BL_REFUSE(error, "%s: %s is no longer what was simulated", key,
                             bl_results_text(stored, row, key));
    }
    return BL_OK;
}

typedef struct {
    bl_results *trace;
    bl_status status;
    bl_error *error;
} watcher;

static bl_status add_row(bl_results *trace, const bl_iteration *iteration, bl_error *error)
{
    const size_t row = trace->rows;
    size_t wrong = 0;
    char list[MOST_LISTED * 9] = "";
    for (size_t bit = 0; bit < iteration->length; bit++)
        if (iteration->decided[bit] != iteration->sent[bit] && wrong++ < MOST_LISTED)
            bl_append(list, sizeof list, " ", "%zu", bit);
    BL_TRY(bl_results_add_row(trace, error));
    bl_results_set(trace, row, "round", (double)iteration->round);
    bl_results_set(trace, row, "iteration", (double)iteration->iteration);
    bl_results_set(trace, row, "failed_checks", (double)iteration->failed_checks);
    bl_results_set(trace, row, "wrong_bits", (double)wrong);
    bl_results_set(trace, row, "wrong_information_bits", (double)iteration->wrong_information_bits);
    BL_TRY(bl_results_set_text(trace, row, "decoder", iteration->decoder, error));
    return bl_results_set_text(trace, row, "positions", wrong <= MOST_LISTED ? list : "", error);
}

static void watch(void *context, const bl_iteration *iteration)
{
    watcher *const w = context;
    if (w->status == BL_OK)
        w->status = add_row(w->trace, iteration, w->error);
}

static bl_status trace_frame(const bl_study *study, const bl_point *point, bl_arena *arena,
                             watcher *w, bl_replayed *replayed, bl_error *error)
{
    const bl_settings *const settings = &point->settings;
    const bl_link_inputs inputs = {&study->catalogue, settings->link, point->loaded};
    const bl_link *link;
    BL_TRY(bl_link_create(&inputs, arena, &link, NULL, error));
    if (!link->codec->steps->watch && link->codec->is_coded)
        return BL_REFUSE(error, "replay traces one code block that is sent once");
    if (!link->codec->steps->watch)
        return BL_REFUSE(error, "replay traces a decoder, so it needs a modcod or a code");
    const double snr_db =
        bl_channel_snr_db(settings->snr, point->loaded.points, bl_link_efficiency(link));
    const bl_machine machine = {point->machine.tier, .threads = 1};
    bl_runner *runner;
    bl_tuning tuning;
    bl_chain *chain;
    BL_TRY(bl_settle_back_off(&link, point->machine, NULL, arena, error));
    BL_TRY(bl_runner_create(link, machine, arena, &runner, error));
    BL_TRY(bl_runner_tune(runner, snr_db, &tuning, error));
    BL_TRY(bl_chain_create(link, machine.tier, arena, &chain, error));
    bl_chain_tune(chain, &tuning);
    bl_chain_observe(chain, (bl_observers){.decoder = {watch, w}});
    const bl_random random = {settings->seed, bl_point_of(snr_db),
                              .frame = (uint64_t)settings->frame};
    replayed->bit_errors = bl_chain_run(chain, &random, bl_from_db(-snr_db)).bit_errors;
    return w->status;
}

bl_status bl_replay(bl_study *study, const char *path, bl_results **trace, bl_replayed *replayed,
                    bl_error *error)
{
    static const bl_column_spec columns[] = {
        BL_WHOLE("round", "", ALWAYS),         BL_WORDS("decoder", ALWAYS),
        BL_WHOLE("iteration", "", ALWAYS),     BL_WHOLE("failed_checks", "check", ALWAYS),
        BL_WHOLE("wrong_bits", "bit", ALWAYS), BL_WHOLE("wrong_information_bits", "bit", ALWAYS),
        BL_WORDS("positions", ALWAYS)};
    const double frame = bl_study_first_point(study).frame;
    bl_results *stored = NULL;
    *trace = NULL;
    if (path)
        BL_TRY(take_row(study, path, &stored, error));
    if (frame != floor(frame))
        return BL_REFUSE(
            error,
            "replay needs a whole --frame, from 0; a simulation's column failed_frames lists some");
    BL_TRY(bl_results_create(0, trace, error));
    for (size_t c = 0; c < BL_COUNT(columns); c++)
        BL_TRY(bl_results_add_column(*trace, columns[c], error));
    bl_plan plan;
    bl_results *prepared = NULL;
    const bl_status status = bl_plan_create(study, &study->arena, &plan, &prepared, error);
    if (prepared)
        bl_arena_adopt(&study->arena, &prepared->arena);
    BL_TRY(status);
    if (stored)
        BL_TRY(check_files(study, stored, prepared, error));
    replayed->was_counted_differently = stored && bl_is_of_earlier_decoder(stored, row_of(study));
    watcher w = {.trace = *trace, .error = error};
    return trace_frame(study, plan.points, &study->arena, &w, replayed, error);
}
