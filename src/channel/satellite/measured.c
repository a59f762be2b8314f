/* The amplifier of a user's table. Monotone cubics join its rows. Below them the amplifier is
 * linear; above, its output stays. */
#include "channel/satellite/amplifier_file.h"
#include "channel/satellite/transponder.h"
#include "core/decibel.h"

#include <gsl/gsl_interp.h>

static bl_status load(bl_channel *channel, bl_arena *arena, bl_error *error)
{
    const char *const file = channel->options.amplifier_file;
    const bl_amplifier_table *table;
    if (!file)
        return BL_REFUSE(error, "channel: measured needs an amplifier file");
    BL_TRY_AT(bl_amplifier_table_read(file, arena, &table, error), error, "amplifier");
    channel->loaded = table;
    channel->file = (bl_channel_file){{table->input_db, table->output_db, table->phase_deg},
                                      .rows = table->rows};
    return BL_OK;
}

static bl_response interpolate(const bl_amplifier_table *table, const gsl_interp *output,
                               const gsl_interp *phase, double input)
{
    const double *const rows_db = table->input_db, input_db = 2 * bl_to_db(input);
    const double within = fmax(rows_db[0], fmin(input_db, rows_db[table->rows - 1]));
    const double output_db = gsl_interp_eval(output, rows_db, table->output_db, within, NULL) +
                             fmin(0, input_db - within);
    const double degrees = gsl_interp_eval(phase, rows_db, table->phase_deg, within, NULL);
    return (bl_response){bl_from_db(output_db / 2), degrees * M_PI / 180};
}

/* If GSL runs out of memory, core/guard.h fails the run. */
static void respond(const bl_channel *channel, const double *inputs, size_t count, bl_response *out)
{
    const bl_amplifier_table *const table = channel->loaded;
    gsl_interp *const output = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    gsl_interp *const phase = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    const bool is_ready =
        output && phase &&
        !gsl_interp_init(output, table->input_db, table->output_db, table->rows) &&
        !gsl_interp_init(phase, table->input_db, table->phase_deg, table->rows);
    for (size_t n = 0; n < count; n++)
        out[n] = is_ready ? interpolate(table, output, phase, inputs[n]) : (bl_response){0};
    gsl_interp_free(output);
    gsl_interp_free(phase);
}

const bl_channel_kind bl_channel_measured = {
    .summary = "shaped pulses through the AM/AM and AM/PM of an amplifier file",
    .settings = "amplifier",
    .file_setting = "amplifier",
    .amplifier = &(const bl_amplifier){.respond = respond},
    .load = load,
    .steps = &bl_transponder_steps,
};
