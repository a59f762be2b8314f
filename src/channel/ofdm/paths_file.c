/* Paths from a table. */
#include "channel/ofdm/paths.h"

#include "core/complex_double.h"
#include "core/decibel.h"
#include "text/columns.h"

enum { FADING, DOPPLER, DELAY, PHASE, THETA, REAL, IMAGINARY, POWER, AMPLITUDE, GAIN };

#define USUAL_HEADER "delay_us,power_db,phase_deg"

/* Is each path's strength given once, and its phase at most once? */
static bl_status check_columns(const bl_document *document, const bl_number_column *c,
                               const bl_table_outline *outline, bl_error *error)
{
    const int strengths =
        !!c[POWER].values + !!c[AMPLITUDE].values + !!c[GAIN].values + !!c[REAL].values;
    const int phases = !!c[PHASE].values + !!c[THETA].values + !!c[IMAGINARY].values;
    if (strengths > 1 || phases > 1)
        return BL_REFUSE(error, "%s:%zu: several columns give the paths' %s; keep one",
                         document->path, outline->header_line,
                         strengths > 1 ? "strength" : "phase");
    if (!c[DELAY].values || strengths == 0 || !c[REAL].values != !c[IMAGINARY].values ||
        outline->other)
        return bl_refuse_columns(document, outline, USUAL_HEADER, error);
    /* Only a profile without phases gets the warning that its paths do not fade. */
    const bl_scalar *const doppler =
        bl_document_scalar(document, "doppler doppler_hz max_doppler max_doppler_hz fd fd_hz");
    const char *const fading = doppler && doppler->value != 0 ? doppler->name : c[FADING].name;
    if (fading && (phases > 0 || outline->rows == 1))
        return BL_REFUSE(error, "%s:%zu: these paths are fixed, so remove %s", document->path,
                         outline->header_line, fading);
    if (c[DOPPLER].values)
        for (size_t p = 0; p < outline->rows; p++)
            if (c[DOPPLER].values[p] != 0)
                return BL_REFUSE(error, "%s:%zu: %s is not 0, but these paths are fixed",
                                 document->path, outline->lines[p], c[DOPPLER].name);
    return BL_OK;
}

static double complex gain_of(const bl_number_column *c, size_t p)
{
    if (c[REAL].values)
        return CMPLX(c[REAL].values[p], c[IMAGINARY].values[p]);
    const double amplitude = c[AMPLITUDE].values
                                 ? c[AMPLITUDE].values[p]
                                 : bl_from_db(c[c[POWER].values ? POWER : GAIN].values[p] / 2);
    const double phase = c[PHASE].values   ? c[PHASE].values[p]
                         : c[THETA].values ? -c[THETA].values[p]
                                           : 0;
    return CMPLX(amplitude * cos(phase), amplitude * sin(phase));
}

bl_status bl_paths_read(const bl_document *document, const bl_ofdm_options *ofdm, bl_arena *arena,
                        bl_paths **out, bl_error *error)
{
    bl_number_column c[] = {
        [FADING] = {.words = "fading spectrum distribution category type model"},
        [DOPPLER] = {"doppler fd frequency_shift frequency_offset frequency_hz", BL_AS_PLAIN,
                     .largest = 1e12},
        [DELAY] = {"delay delays tau time", BL_AS_MICROSECONDS, .largest = 1e6},
        [PHASE] = {"phase phases phi", BL_AS_RADIANS, .largest = 1e6},
        [THETA] = {"theta", BL_AS_RADIANS, .largest = 1e6},
        [REAL] = {"re real", BL_AS_PLAIN, .largest = 1e9},
        [IMAGINARY] = {"im imag imaginary", BL_AS_PLAIN, .largest = 1e9},
        [POWER] = {"power powers", BL_AS_POWER_DB, .largest = 300},
        [AMPLITUDE] = {"amplitude amplitudes magnitude rho", BL_AS_AMPLITUDE, .largest = 1e9},
        [GAIN] = {"gain gains level", BL_AS_RATIO_DB, .largest = 300},
        {.words = "path paths ray echo tap taps cluster i n no nr number index idx id unnamed# "
                  "frequency "
                  "distance length m name label "
                  "aoa aod zoa zod angle_of arrival departure azimuth elevation " BL_REMARK_WORDS}};
    bl_table_outline outline;
    BL_TRY(bl_read_columns(document, USUAL_HEADER, c, BL_COUNT(c), BL_MAX_PATHS, arena, &outline,
                           error));
    BL_TRY(check_columns(document, c, &outline, error));
    BL_TRY(bl_paths_allocate(outline.rows, arena, out, error));
    (*out)->lacks_phases =
        outline.rows > 1 && !c[PHASE].values && !c[THETA].values && !c[REAL].values;
    for (size_t p = 0; p < outline.rows; p++) {
        const double complex gain = gain_of(c, p);
        (*out)->delays[p] = c[DELAY].values[p] * bl_samples_per_us(ofdm);
        (*out)->re[p] = creal(gain);
        (*out)->im[p] = cimag(gain);
    }
    return BL_OK;
}
