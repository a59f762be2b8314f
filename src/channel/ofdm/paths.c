#include "channel/ofdm/paths.h"

#include "core/complex_double.h"
#include "core/decibel.h"
#include "text/columns.h"

static bl_status allocate(size_t count, bl_arena *arena, bl_paths **paths, bl_error *error)
{
    BL_NEW(*paths, 1, arena, error);
    BL_NEW((*paths)->delays, count + 1, arena, error); /* room for a direct path */
    BL_NEW((*paths)->re, count + 1, arena, error);
    BL_NEW((*paths)->im, count + 1, arena, error);
    (*paths)->count = count;
    return BL_OK;
}

/* H(k) = the sum of gain e^(-2 pi j k delay / size), with k from the middle of the band. */
static bl_status find_powers(const bl_ofdm_options *ofdm, bl_paths *paths, bl_arena *arena,
                             bl_error *error)
{
    const size_t carriers = bl_carrier_count(ofdm), middle = carriers / 2;
    double complex *response;
    BL_NEW(response, carriers, arena, error);
    BL_NEW(paths->powers, carriers, arena, error);
    for (size_t p = 0; p < paths->count; p++) {
        const double turn = -2 * M_PI * paths->delays[p] / (double)ofdm->fft_size;
        const double complex step = cexp(CMPLX(0, turn));
        double complex term =
            CMPLX(paths->re[p], paths->im[p]) * cexp(CMPLX(0, -turn * (double)middle));
        for (size_t k = 0; k < carriers; k++, term *= step)
            response[k] += term;
    }
    for (size_t k = 0; k < carriers; k++)
        paths->powers[k] = pow(cabs(response[k]), 2);
    return BL_OK;
}

static bl_status finish(const bl_ofdm_options *ofdm, bl_paths *paths, bl_arena *arena,
                        const bl_paths **out, bl_error *error)
{
    const size_t carriers = bl_carrier_count(ofdm);
    double earliest = HUGE_VAL, mean = 0, total = 0;
    for (size_t p = 0; p < paths->count; p++)
        earliest = fmin(earliest, paths->delays[p]);
    for (size_t p = 0; p < paths->count; p++) {
        paths->delays[p] -= earliest;
        paths->longest = fmax(paths->longest, paths->delays[p]);
        total += paths->re[p] * paths->re[p] + paths->im[p] * paths->im[p];
    }
    BL_TRY(find_powers(ofdm, paths, arena, error));
    for (size_t k = 0; k < carriers; k++)
        mean += paths->powers[k] / (double)carriers;
    if (!(mean > 1e-12 * total))
        return BL_REFUSE(error, "the paths add up to nothing");
    for (size_t k = 0; k < carriers; k++)
        paths->powers[k] /= mean;
    for (size_t p = 0; p < paths->count; p++) {
        paths->re[p] /= sqrt(mean);
        paths->im[p] /= sqrt(mean);
    }
    *out = paths;
    return BL_OK;
}

enum { DOPPLER, DELAY, PHASE, THETA, REAL, IMAGINARY, POWER, AMPLITUDE, GAIN };

#define USUAL_HEADER "delay_us,power_db,phase_deg"

/* Is each path's strength given once, and its phase at most once? */
static bl_status check_columns(const bl_document *document, const bl_number_column *c,
                               const bl_table_shape *shape, bl_error *error)
{
    const int strengths =
        !!c[POWER].values + !!c[AMPLITUDE].values + !!c[GAIN].values + !!c[REAL].values;
    const int phases = !!c[PHASE].values + !!c[THETA].values + !!c[IMAGINARY].values;
    if (strengths > 1 || phases > 1)
        return BL_REFUSE(error, "%s:%zu: several columns give the paths' %s; keep one",
                         document->path, shape->header_line, strengths > 1 ? "strength" : "phase");
    if (!c[DELAY].values || strengths == 0 || !c[REAL].values != !c[IMAGINARY].values ||
        (phases == 0 && shape->might_be_phase))
        return bl_refuse_columns(document, shape, USUAL_HEADER, error);
    for (size_t p = 0; p < shape->rows && c[DOPPLER].values; p++)
        if (c[DOPPLER].values[p] != 0)
            return BL_REFUSE(error, "%s:%zu: %s is not 0, but these paths are fixed",
                             document->path, shape->lines[p], c[DOPPLER].name);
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

static bl_status read_paths(const bl_document *document, const bl_ofdm_options *ofdm,
                            bl_arena *arena, bl_paths **out, bl_error *error)
{
    bl_number_column c[] = {
        [DOPPLER] = {"doppler", BL_AS_PLAIN, .largest = 1e12},
        [DELAY] = {"delay delays tau time", BL_AS_MICROSECONDS, .largest = 1e6},
        [PHASE] = {"phase phases phi", BL_AS_RADIANS, .largest = 1e6},
        [THETA] = {"theta", BL_AS_RADIANS, .largest = 1e6},
        [REAL] = {"re real", BL_AS_PLAIN, .largest = 1e9},
        [IMAGINARY] = {"im imag imaginary", BL_AS_PLAIN, .largest = 1e9},
        [POWER] = {"power powers", BL_AS_POWER_DB, .largest = 300},
        [AMPLITUDE] = {"amplitude amplitudes magnitude rho", BL_AS_AMPLITUDE, .largest = 1e9},
        [GAIN] = {"gain gains level", BL_AS_RATIO_DB, .largest = 300},
        {.words = "path paths tap taps cluster i k n no nr number index idx unnamed# frequency"}};
    bl_table_shape shape;
    BL_TRY(bl_read_columns(document, USUAL_HEADER, c, BL_COUNT(c), BL_MAX_PATHS, arena, &shape,
                           error));
    BL_TRY(check_columns(document, c, &shape, error));
    BL_TRY(allocate(shape.rows, arena, out, error));
    (*out)->lacks_phases =
        shape.rows > 1 && !c[PHASE].values && !c[THETA].values && !c[REAL].values;
    for (size_t p = 0; p < shape.rows; p++) {
        const double complex gain = gain_of(c, p);
        (*out)->delays[p] = c[DELAY].values[p] * bl_samples_per_us(ofdm);
        (*out)->re[p] = creal(gain);
        (*out)->im[p] = cimag(gain);
    }
    return BL_OK;
}

/* The 20 scattered paths, and a direct one with k_factor times their power. */
static bl_status dvbt_paths(double k_factor, const bl_ofdm_options *ofdm, bl_arena *arena,
                            const bl_paths **out, bl_error *error)
{
    bl_document document;
    bl_paths *paths;
    double scattered = 0;
    BL_TRY(bl_document_from_data("dvbt-paths.tsv", arena, &document, error));
    BL_TRY(read_paths(&document, ofdm, arena, &paths, error));
    for (size_t p = 0; p < paths->count; p++)
        scattered += paths->re[p] * paths->re[p] + paths->im[p] * paths->im[p];
    if (k_factor > 0)
        paths->re[paths->count++] = sqrt(k_factor * scattered);
    return finish(ofdm, paths, arena, out, error);
}

bl_status bl_f1_paths(const bl_path_options *options, const bl_ofdm_options *ofdm, bl_arena *arena,
                      const bl_paths **out, bl_error *error)
{
    (void)options;
    return dvbt_paths(10, ofdm, arena, out, error);
}

bl_status bl_p1_paths(const bl_path_options *options, const bl_ofdm_options *ofdm, bl_arena *arena,
                      const bl_paths **out, bl_error *error)
{
    (void)options;
    return dvbt_paths(0, ofdm, arena, out, error);
}

bl_status bl_direct_path(const bl_path_options *options, const bl_ofdm_options *ofdm,
                         bl_arena *arena, const bl_paths **out, bl_error *error)
{
    (void)options;
    bl_paths *paths;
    BL_TRY(allocate(1, arena, &paths, error));
    paths->re[0] = 1;
    return finish(ofdm, paths, arena, out, error);
}

bl_status bl_echo_paths(const bl_path_options *options, const bl_ofdm_options *ofdm,
                        bl_arena *arena, const bl_paths **out, bl_error *error)
{
    bl_paths *paths;
    BL_TRY(allocate(2, arena, &paths, error));
    paths->re[0] = paths->re[1] = 1;
    paths->delays[1] = options->echo_delay * ofdm->guard * (double)ofdm->fft_size;
    return finish(ofdm, paths, arena, out, error);
}

bl_status bl_file_paths(const bl_path_options *options, const bl_ofdm_options *ofdm,
                        bl_arena *arena, const bl_paths **out, bl_error *error)
{
    bl_document document;
    bl_paths *paths;
    if (!options->file)
        return BL_REFUSE(error, "channel: taps needs a taps file");
    BL_TRY_AT(bl_document_read(options->file, (size_t)1 << 20, arena, &document, error), error,
              "taps");
    BL_TRY_AT(read_paths(&document, ofdm, arena, &paths, error), error, "taps");
    BL_TRY_AT(finish(ofdm, paths, arena, out, error), error, "taps: %s", options->file);
    return BL_OK;
}
