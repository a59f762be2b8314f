#include "channel/satellite/amplifier_file.h"

#include "text/columns.h"

#include <math.h>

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
                           bl_table_outline *outline, bl_error *error)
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
             "unnamed# temperature temp pae efficiency current supply time " BL_REMARK_WORDS}};
    bl_document document;
    BL_TRY(bl_document_read(path, (size_t)1 << 20, arena, &document, error));
    BL_TRY(bl_read_columns(&document, usual, c, BL_COUNT(c), BL_MAX_AMPLIFIER_ROWS, arena, outline,
                           error));
    if (!c[INPUT].values || (!c[OUTPUT].values && !c[GAIN].values) ||
        (!c[PHASE].values && outline->might_be_phase))
        return bl_refuse_columns(&document, outline, usual, error);
    *table =
        (bl_amplifier_table){outline->rows, c[INPUT].values, c[OUTPUT].values, c[PHASE].values};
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
    bl_table_outline outline;
    bl_amplifier_table *table;
    BL_NEW(table, 1, arena, error);
    BL_TRY(read_rows(path, arena, table, &outline, error));
    BL_TRY(check_rows(path, outline.lines, table, error));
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
