#include "channel/ofdm/paths.h"

#include "core/complex_double.h"

bl_status bl_paths_allocate(size_t count, bl_arena *arena, bl_paths **paths, bl_error *error)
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

/* The 20 scattered paths, and a direct one with k_factor times their power. */
static bl_status dvbt_paths(double k_factor, const bl_ofdm_options *ofdm, bl_arena *arena,
                            const bl_paths **out, bl_error *error)
{
    bl_document document;
    bl_paths *paths;
    double scattered = 0;
    BL_TRY(bl_document_from_data("dvbt-paths.tsv", arena, &document, error));
    BL_TRY(bl_paths_read(&document, ofdm, arena, &paths, error));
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
    BL_TRY(bl_paths_allocate(1, arena, &paths, error));
    paths->re[0] = 1;
    return finish(ofdm, paths, arena, out, error);
}

bl_status bl_echo_paths(const bl_path_options *options, const bl_ofdm_options *ofdm,
                        bl_arena *arena, const bl_paths **out, bl_error *error)
{
    bl_paths *paths;
    BL_TRY(bl_paths_allocate(2, arena, &paths, error));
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
    BL_TRY_AT(bl_paths_read(&document, ofdm, arena, &paths, error), error, "taps");
    BL_TRY_AT(finish(ofdm, paths, arena, out, error), error, "taps: %s", options->file);
    return BL_OK;
}
