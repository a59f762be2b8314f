/* Complex numbers in single precision, and their FFT. */
#ifndef BL_CORE_FFT_H
#define BL_CORE_FFT_H

#include <math.h>
#include <stddef.h>

/* C's own complex product calls a library function, to treat infinities. */
typedef struct {
    float re, im;
} bl_complex;

static inline bl_complex bl_times(bl_complex a, bl_complex b)
{
    return (bl_complex){a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}

static inline bl_complex bl_scaled(bl_complex a, float factor)
{
    return (bl_complex){a.re * factor, a.im * factor};
}

static inline bl_complex bl_plus(bl_complex a, bl_complex b)
{
    return (bl_complex){a.re + b.re, a.im + b.im};
}

static inline bl_complex bl_conjugate(bl_complex a)
{
    return (bl_complex){a.re, -a.im};
}

static inline float bl_power(bl_complex a)
{
    return a.re * a.re + a.im * a.im;
}

/* e^(2 pi j turns) */
static inline bl_complex bl_phasor(double turns)
{
    return (bl_complex){(float)cos(2 * M_PI * turns), (float)sin(2 * M_PI * turns)};
}

typedef enum { BL_FFT_FORWARD, BL_FFT_INVERSE } bl_fft_direction;

/* out[k] = the sum of in[n] e^(-+2 pi j k n / size), unscaled. `size` is a power of two. The arrays
 * are distinct and start on a BL_ALIGNMENT boundary; `in` is left as it is. Any thread may call it.
 */
void bl_fft(bl_fft_direction direction, size_t size, bl_complex *in, bl_complex *out);

#endif
