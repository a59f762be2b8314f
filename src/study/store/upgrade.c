#include "study/store/upgrade.h"

#include "fec/decoder.h"
#include "study/store/checksum.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#define SUFFIX "_checksum"

const bl_column_spec bl_decoder_version_column = {"decoder_version", BL_COLUMN_COUNT, "",
                                                  BL_SHOW_IN_DATA, false};

bool bl_is_of_earlier_decoder(const bl_results *results, size_t row)
{
    return *bl_results_text(results, row, "decoder") &&
           !(bl_results_number(results, row, bl_decoder_version_column.name) >= BL_DECODER_VERSION);
}

const char *bl_outdated_figure(const bl_results *results, size_t row)
{
    const bool has_long_fades = bl_results_number(results, row, "fading_block") > 1 ||
                                bl_results_number(results, row, "erasure_burst") > 1 ||
                                bl_results_number(results, row, "doppler") > 0;
    if (has_long_fades && !isnan(bl_results_number(results, row, "capacity_db")) &&
        isnan(bl_results_number(results, row, bl_decoder_version_column.name)))
        return "capacity_db is the ergodic limit, which does not hold for this channel";
    const double bits = log2(bl_results_number(results, row, "size"));
    if (bits >= 5 && fmod(bits, 2) == 1 && !isnan(bl_results_number(results, row, "gain_db")) &&
        !*bl_results_text(results, row, "baseline") &&
        !*bl_results_text(results, row, "constellation") &&
        !*bl_results_text(results, row, "rings"))
        return "gain_db is over a rectangle, not over the usual cross";
    return NULL;
}

static bl_status mark_first_decoder(bl_results *stored, bl_error *error)
{
    for (size_t row = 0; row < stored->rows; row++) {
        if (!*bl_results_text(stored, row, "decoder") ||
            !isnan(bl_results_number(stored, row, bl_decoder_version_column.name)))
            continue;
        BL_TRY(bl_results_add_column(stored, bl_decoder_version_column, error));
        if (bl_results_column(stored, bl_decoder_version_column.name)->spec.type == BL_COLUMN_TEXT)
            return BL_REFUSE(error, "this results file is damaged");
        bl_results_set(stored, row, bl_decoder_version_column.name, 1);
    }
    return BL_OK;
}

/* The fingerprint in `present` that begins with a weak checksum, or else that checksum. Of several,
 * it is the one whose setting `key` names the same file. */
static const char *present_fingerprint(const bl_results *present, const char *name,
                                       const char *weak, const char *key, const char *file)
{
    const bl_column *const fingerprints = bl_results_column(present, name);
    if (!fingerprints || fingerprints->spec.type != BL_COLUMN_TEXT)
        return weak;
    const char *found = weak;
    for (size_t row = 0; row < present->rows; row++) {
        if (!bl_fingerprints_agree(weak, fingerprints->values[row].text))
            continue;
        found = fingerprints->values[row].text;
        if (strcmp(file, bl_results_text(present, row, key)) == 0)
            break;
    }
    return found;
}

static bl_status complete_files(bl_results *stored, const bl_column *column,
                                const bl_results *present, bl_error *error)
{
    const char *const name = column->spec.name;
    char key[80];
    snprintf(key, sizeof key, "%.*s", (int)(strlen(name) - strlen(SUFFIX)), name);
    const char *last_weak = "", *last_file = "", *fingerprint = "";
    for (size_t row = 0; row < stored->rows; row++) {
        const char *const weak = column->values[row].text;
        const char *const file = bl_results_text(stored, row, key);
        if (strlen(weak) != BL_WEAK_DIGITS)
            continue;
        if (strcmp(weak, last_weak) != 0 || strcmp(file, last_file) != 0)
            fingerprint = present_fingerprint(present, name, weak, key, file);
        last_weak = weak;
        last_file = file;
        BL_TRY(bl_results_set_text(stored, row, name, fingerprint, error));
    }
    return BL_OK;
}

/* An optimiser's row stores its result, not the start that the checksum is of. */
static bl_status complete_constellations(bl_results *stored, bl_error *error)
{
    const char *const name = "constellation" SUFFIX;
    if (strcmp(stored->job, "optimize") == 0)
        return BL_OK;
    const bl_constellation *last_points = NULL;
    bl_fingerprint_text fingerprint = {""};
    for (size_t row = 0; row < stored->rows; row++) {
        const char *const weak = bl_results_text(stored, row, name);
        const bl_constellation *const points = stored->extras[row].constellation;
        if (!points || strlen(weak) != BL_WEAK_DIGITS)
            continue;
        if (points != last_points)
            fingerprint = bl_fingerprint_print(bl_fingerprint_of_points(points));
        last_points = points;
        if (bl_fingerprints_agree(weak, fingerprint.text))
            BL_TRY(bl_results_set_text(stored, row, name, fingerprint.text, error));
    }
    return BL_OK;
}

bl_status bl_upgrade_results(bl_results *stored, const bl_results *present, bl_error *error)
{
    BL_TRY(mark_first_decoder(stored, error));
    BL_TRY(complete_constellations(stored, error));
    for (size_t c = 0; c < stored->column_count; c++) {
        const bl_column *const column = &stored->columns[c];
        if (column->spec.type == BL_COLUMN_TEXT && strstr(column->spec.name, SUFFIX))
            BL_TRY(complete_files(stored, column, present, error));
    }
    return BL_OK;
}
