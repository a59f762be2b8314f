#include "channel/satellite/amplifier.h"

#include "core/decibel.h"
#include "text/columns.h"

#include <gsl/gsl_interp.h>

void bl_hard_limiter(const bl_amplifier_options *options, const double *inputs, size_t count,
                     bl_response *out)
{
    (void)options;
    for (size_t n = 0; n < count; n++)
        out[n] = (bl_response){fmin(inputs[n], 1), 0};
}

/* A travelling-wave tube: A = 2 r / (1 + r^2), and a turn in proportion to r^2 / (1 + b r^2). */
void bl_saleh_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                        bl_response *out)
{
    const double b = 9.1040 / 1.1517; /* Saleh's beta of phase over his beta of amplitude */
    for (size_t n = 0; n < count; n++) {
        const double r2 = inputs[n] * inputs[n];
        out[n] = (bl_response){2 * inputs[n] / (1 + r2),
                               options->am_pm_deg * M_PI / 180 * (1 + b) * r2 / (1 + b * r2)};
    }
}

/* A solid-state amplifier: A = r / (1 + r^2p)^(1 / 2p). */
void bl_rapp_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                       bl_response *out)
{
    const double exponent = 2 * options->smoothness;
    for (size_t n = 0; n < count; n++) {
        const double smaller =
            fmin(inputs[n], 1 / inputs[n]); /* so that the power cannot overflow */
        out[n] =
            (bl_response){fmin(inputs[n], 1) / pow(1 + pow(smaller, exponent), 1 / exponent), 0};
    }
}

/* Monotone cubics between the rows. Below them the amplifier is linear; above, its output stays. */
void bl_measured_amplifier(const bl_amplifier_options *options, const double *inputs, size_t count,
                           bl_response *out)
{
    const bl_amplifier_table *const table = options->table;
    gsl_interp *const output = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    gsl_interp *const phase = gsl_interp_alloc(gsl_interp_steffen, table->rows);
    gsl_interp_init(output, table->input_db, table->output_db, table->rows);
    gsl_interp_init(phase, table->input_db, table->phase_deg, table->rows);
    for (size_t n = 0; n < count; n++) {
        const double input_db = 2 * bl_to_db(inputs[n]);
        const double within =
            fmax(table->input_db[0], fmin(input_db, table->input_db[table->rows - 1]));
        const double output_db =
            gsl_interp_eval(output, table->input_db, table->output_db, within, NULL) +
            fmin(0, input_db - within);
        out[n] = (bl_response){
            bl_from_db(output_db / 2),
            gsl_interp_eval(phase, table->input_db, table->phase_deg, within, NULL) * M_PI / 180};
    }
    gsl_interp_free(output);
    gsl_interp_free(phase);
}

static bl_status check_rows(const char *path, const size_t *lines, const bl_amplifier_table *table,
                            bl_error *error)
{
    if (table->rows < 3)
        return BL_REFUSE(error, "%s: an amplifier needs at least 3 rows", path);
    for (size_t r = 1; r < table->rows; r++) {
        if (table->input_db[r] < table->input_db[r - 1] + 1e-6)
            return BL_REFUSE(
                error, "%s:%zu: input_db must rise from row to row (a back-off is negative here)",
                path, lines[r]);
        if (r == 1 && table->output_db[1] <= table->output_db[0])
            return BL_REFUSE(error,
                             "%s:%zu: output_db must rise at first (a back-off is negative here)",
                             path, lines[r]);
    }
    return BL_OK;
}

static bl_status read_rows(const char *path, bl_arena *arena, bl_amplifier_table *table,
                           bl_table_shape *shape, bl_error *error)
{
    static const char usual[] = "input_db,output_db,phase_deg";
    enum { PHASE, GAIN, INPUT, OUTPUT };
    bl_number_column c[] = {
        [PHASE] = {"phase phi am_pm ampm", BL_AS_DEGREES, .largest = 720},
        [GAIN] = {"gain", BL_AS_RATIO_DB, .largest = 720},
        [INPUT] = {"input in pin p_in power_in vin v_in drive", BL_AS_LEVEL_DB, .largest = 720},
        [OUTPUT] = {"output out pout p_out vout v_out", BL_AS_LEVEL_DB, .largest = 720},
        {.words =
             "power level amplitude voltage rf frequency freq f index idx no number point step "
             "unnamed# temperature temp pae efficiency current time"}};
    bl_document document;
    BL_TRY(bl_document_read(path, (size_t)1 << 20, arena, &document, error));
    BL_TRY(bl_read_columns(&document, usual, c, BL_COUNT(c), BL_MAX_AMPLIFIER_ROWS, arena, shape,
                           error));
    if (!c[INPUT].values || (!c[OUTPUT].values && !c[GAIN].values) ||
        (!c[PHASE].values && shape->might_be_phase))
        return bl_refuse_columns(&document, shape, usual, error);
    *table = (bl_amplifier_table){shape->rows, c[INPUT].values, c[OUTPUT].values, c[PHASE].values};
    if (!table->output_db) {
        table->output_db = c[GAIN].values;
        for (size_t r = 0; r < table->rows; r++)
            table->output_db[r] += table->input_db[r];
    }
    if (!table->phase_deg)
        BL_NEW(table->phase_deg, table->rows, arena, error);
    return BL_OK;
}

bl_status bl_amplifier_table_read(const char *path, bl_arena *arena, const bl_amplifier_table **out,
                                  bl_error *error)
{
    bl_table_shape shape;
    bl_amplifier_table *table;
    BL_NEW(table, 1, arena, error);
    BL_TRY(read_rows(path, arena, table, &shape, error));
    BL_TRY(check_rows(path, shape.lines, table, error));
    for (double *phase = table->phase_deg + 1; phase < table->phase_deg + table->rows; phase++)
        *phase = phase[-1] + remainder(*phase - phase[-1], 360); /* an instrument wraps it */
    size_t top = 0;
    for (size_t r = 1; r < table->rows; r++)
        top = table->output_db[r] > table->output_db[top] ? r : top;
    const double input_db = table->input_db[top], output_db = table->output_db[top];
    for (size_t r = 0; r < table->rows; r++) {
        table->input_db[r] -= input_db;
        table->output_db[r] -= output_db;
    }
    *out = table;
    return BL_OK;
}
