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

bl_status bl_paths_normalise(const bl_ofdm_options *ofdm, bl_paths *paths, bl_arena *arena,
                             bl_error *error)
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
    return BL_OK;
}
