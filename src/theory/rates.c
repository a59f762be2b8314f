#include "theory/rates.h"

#include <math.h>
#include <string.h>

#define STEP 0.5 /* in sigma */
#define REACH 13 /* in steps */

/* With p the density of all the levels at a node and p_b that of the levels whose bit b has one
 * value, I(B_b; Y) = 1 + the integral of p_b log2(p_b / p), summed over both values. */
static void add_node(const double *levels, size_t bits, double per_sigma, double node,
                     bl_rates *rates, double *gradient)
{
    const size_t size = (size_t)1 << bits;
    const double weight = STEP / sqrt(2 * M_PI) / (double)size / M_LN2;
    double all = 0, own = 0, subset[BL_MAX_LABEL_BITS][2] = {{0}};
    for (size_t k = 0; k < size; k++) {
        const double z = node * STEP - levels[k] * per_sigma;
        if (fabs(z) > (REACH + 1) * STEP)
            continue;
        const double density = exp(-z * z / 2);
        all += density;
        own -= density * z * z / 2;
        for (size_t b = 0; b < bits; b++)
            subset[b][bl_label_bit(k, b, bits)] += density;
    }
    rates->cm += weight * (own - all * log(all));
    for (size_t b = 0; b < bits; b++) {
        for (size_t value = 0; value < 2; value++) {
            const double density = subset[b][value];
            subset[b][value] = density > 0 ? log(density / all) : 0;
            rates->bit[b] += weight * density * subset[b][value];
        }
    }
    for (size_t k = 0; gradient && k < size; k++) {
        const double z = node * STEP - levels[k] * per_sigma;
        for (size_t b = 0; b < bits && fabs(z) <= (REACH + 1) * STEP; b++)
            gradient[k] +=
                weight * z * per_sigma * exp(-z * z / 2) * subset[b][bl_label_bit(k, b, bits)];
    }
}

bl_rates bl_axis_rates(const double *levels, size_t bits, double n0, double *gradient)
{
    const size_t size = (size_t)1 << bits;
    const double per_sigma = sqrt(2 / n0);
    bl_rates rates = {.cm = (double)bits};
    if (gradient)
        memset(gradient, 0, size * sizeof *gradient);
    /* Visit, in order, the nodes that some level reaches. */
    for (double node = -HUGE_VAL;;) {
        double next = HUGE_VAL;
        for (size_t k = 0; k < size; k++) {
            const double centre = round(levels[k] * per_sigma / STEP);
            if (centre + REACH > node)
                next = fmin(next, fmax(node + 1, centre - REACH));
        }
        if (next == HUGE_VAL)
            break;
        node = next;
        add_node(levels, bits, per_sigma, node, &rates, gradient);
    }
    for (size_t b = 0; b < bits; b++) {
        rates.bit[b] += 1;
        rates.bicm += rates.bit[b];
    }
    return rates;
}
