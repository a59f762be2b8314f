#include "core/fft.h"

#include <fftw3.h>

/* Plans are estimated, not measured, so that results repeat. They last as long as the process. */
void bl_fft(bl_fft_direction direction, size_t size, bl_complex *in, bl_complex *out)
{
    static fftwf_plan plans[2][32];
    fftwf_plan *const plan = &plans[direction][__builtin_ctzll(size)];
#pragma omp critical
    if (!*plan)
        *plan = fftwf_plan_dft_1d((int)size, (void *)in, (void *)out,
                                  direction == BL_FFT_FORWARD ? FFTW_FORWARD : FFTW_BACKWARD,
                                  FFTW_ESTIMATE);
    fftwf_execute_dft(*plan, (void *)in, (void *)out);
}
