/* Codes of 2^bits words on a sphere in n real dimensions, on AWGN with an SNR in each dimension. */
#ifndef BL_THEORY_SPHERE_H
#define BL_THEORY_SPHERE_H

typedef struct {
    double dimensions; /* at least 4 */
    double bits;       /* at least 2 */
    double fer;
} bl_sphere_code;

/* Shannon's converse: FER is at least the probability of leaving a cone that has 1/M of the sphere.
 */
double bl_cone_snr_db(bl_sphere_code code);

/* The random-coding union bound, which some code meets: E min(1, (M - 1) share(angle)), where the
 * angle is the one between the sent and the received word, and the share that of its cone. */
double bl_random_sphere_snr_db(bl_sphere_code code);

#endif
