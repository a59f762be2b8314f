/* The commands that compute no results: transmit, constellation, show, plot and replay. */
#include "cli/commands.h"
#include "cli/warnings.h"
#include "io/plots.h"
#include "link/transmit.h"
#include "points/constellation_csv.h"
#include "study/replay.h"
#include "text/file.h"

#define MAX_PAYLOAD_BYTES ((size_t)256 << 20)

static void print_cells(void *context, const bl_cells *cells)
{
    size_t *const frames = context;
    if ((*frames)++ == 0)
        puts("i,q");
    for (size_t s = 0; s < cells->count; s++)
        printf("%.7f,%.7f\n", (double)cells->i[s], (double)cells->q[s]);
}

/* The first release passed over settings that do not apply, so its own are still let through. */
static bl_status check_settings_apply(const bl_study *study, const bl_settings *settings,
                                      bl_error *error)
{
    const bl_entry *entries[BL_MAX_SETTINGS];
    for (size_t e = 0, count = bl_study_entries(study, 0, entries); e < count; e++) {
        const bl_setting *const setting = entries[e]->setting;
        if (setting->is_after_first_release && !bl_setting_applies(setting, settings))
            return bl_study_refuse_no_effect(study, entries[e], error);
    }
    return BL_OK;
}

bl_status transmit(const invocation *call, bl_error *error)
{
    bl_study *const study = call->study;
    bl_settings settings = bl_study_first_point(study);
    BL_TRY(check_settings_apply(study, &settings, error));
    settings.link.layout.stops_at_mapper = settings.stage == BL_END_AT_MAPPER;
    if (settings.stage == BL_END_AT_MAPPER)
        settings.link.framing = BL_PLAIN_FRAMING;
    const bl_link *link;
    bl_simd tier;
    BL_TRY_AT(bl_simd_find(settings.simd, &tier, error), error, "--simd");
    const bl_link_inputs inputs = {&study->catalogue, .request = settings.link};
    const bl_status status = bl_link_create(&inputs, &study->arena, &link, NULL, error);
    if (status != BL_OK) {
        bl_study_locate(study, 0, NULL, error);
        return status;
    }
    if (!settings.payload)
        return BL_REFUSE(error, "transmit needs --payload FILE");
    char *payload;
    size_t size, frames = 0;
    BL_TRY(
        bl_file_read(settings.payload, MAX_PAYLOAD_BYTES, &study->arena, &payload, &size, error));
    BL_TRY_AT(bl_transmit(link, tier, (const uint8_t *)payload, size, print_cells, &frames,
                          &study->arena, error),
              error, "%s", settings.payload);
    return BL_OK;
}

bl_status print_constellation(const invocation *call, bl_error *error)
{
    bl_study *const study = call->study;
    const bl_constellation *points;
    const char *csv;
    const bl_points_options options = bl_study_first_point(study).link.points;
    BL_TRY(bl_catalogue_constellation(&study->catalogue, call->operands[0], &options, &study->arena,
                                      &points, error));
    BL_TRY(bl_constellation_to_csv(points, &study->arena, &csv, error));
    fputs(csv, stdout);
    return BL_OK;
}

bl_status show_results(const invocation *call, bl_error *error)
{
    bl_results *results;
    BL_TRY(bl_results_open(call->operands[0], &results, error));
    bl_table_write(results, bl_study_first_point(call->study).format, stdout);
    fflush(stdout);
    for (size_t row = 0; row < results->rows; row++)
        warn_about_row(results, row);
    warn_about_first_decoder(results);
    bl_results_destroy(results);
    return BL_OK;
}

bl_status plot_results(const invocation *call, bl_error *error)
{
    const bl_settings settings = bl_study_first_point(call->study);
    if (!settings.out)
        return BL_REFUSE(error, "plot needs --out FIGURE.png, .svg or .pdf");
    bl_plot_input inputs[BL_MAX_PLOTTED_FILES];
    for (size_t f = 0; f < call->operand_count; f++) {
        bl_results *results;
        BL_TRY(bl_results_open(call->operands[f], &results, error));
        bl_arena_adopt(&call->study->arena, &results->arena);
        if (settings.row > results->rows)
            return BL_REFUSE(error, "--row: %s has %zu rows", call->operands[f], results->rows);
        if (settings.row)
            for (size_t row = 0; row < results->rows; row++)
                results->extras[row].has_result = row + 1 == settings.row;
        bl_results_compact(results);
        inputs[f] = (bl_plot_input){results, call->operands[f]};
    }
    return bl_plot(settings.figure, inputs, call->operand_count, settings.title, settings.out,
                   error);
}

bl_status replay_frame(const invocation *call, bl_error *error)
{
    bl_results *trace;
    bl_replayed replayed;
    const bl_status status = bl_replay(call->study, call->operand_count ? call->operands[0] : NULL,
                                       &trace, &replayed, error);
    if (status == BL_OK) {
        bl_table_write(trace, bl_study_first_point(call->study).format, stdout);
        fflush(stdout);
        fprintf(stderr, "the frame ends with %u wrong payload bits\n", replayed.bit_errors);
        if (replayed.was_counted_differently)
            fprintf(stderr, "bicmlab: warning: an earlier decoder began this row, and may have "
                            "ended the frame otherwise\n");
    }
    bl_results_destroy(trace);
    return status;
}
