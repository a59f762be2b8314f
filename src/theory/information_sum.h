/* What a code of finite length can carry, from the information density i = ln p(y|x) / p(y) of its
 * independent channel uses. With S their sum, both bounds rest on F(g) = E min(1, e^(g - S)):
 *
 *     some code of M words has    FER <= F(ln(M - 1))
 *     every code has              FER >= F(g) - e^g / M, for any g
 *
 * The second is the meta-converse. It needs i to have the same law for every codeword. */
#ifndef BL_THEORY_INFORMATION_SUM_H
#define BL_THEORY_INFORMATION_SUM_H

#include <complex.h>

/* Not every compiler has CMPLX. */
static inline double complex bl_complex(double real, double imaginary)
{
    return real + imaginary * (double complex)I;
}

typedef struct {
    /* ln E e^(-s i), for Re s from 0 to 1. Its imaginary part may be off by turns of 2 pi. */
    double complex (*log_transform)(const void *law, double complex s);
    const void *law;
    double uses; /* a whole number, unless the logarithm has no such turns */
} bl_information_sum;

/* Each of these gives ln M at an FER. */

/* n I - sqrt(n V) Qinv(FER) + ln(real dimensions) / 2, which is no bound. */
double bl_normal_nats(const bl_information_sum *sum, double real_dimensions, double fer);
double bl_achievable_nats(const bl_information_sum *sum, double fer);
double bl_converse_nats(const bl_information_sum *sum, double fer);

#endif
