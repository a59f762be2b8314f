#include "core/vector_math.h"
#include "receiver/phase_loop.h"

typedef struct {
    vf32 i, q;
} complex_vector;

V_INLINE complex_vector multiply(complex_vector a, complex_vector b)
{
    return (complex_vector){a.i * b.i - a.q * b.q, a.i * b.q + a.q * b.i};
}

/* Im(a b*) */
V_INLINE vf32 cross(complex_vector a, complex_vector b)
{
    return a.q * b.i - a.i * b.q;
}

V_INLINE vf32 square_distance(const bl_mapper *points, size_t k, complex_vector y)
{
    const vf32 i = y.i - points->i[k], q = y.q - points->q[k];
    return i * i + q * q;
}

V_INLINE complex_vector nearest(const bl_mapper *points, complex_vector y, vf32 *least)
{
    complex_vector x = y;
    *least = vf32_all(INFINITY);
    for (size_t k = 0; k < (size_t)1 << points->bits; k++) {
        const vf32 distance = square_distance(points, k, y);
        const vi32 is_nearer = distance < *least;
        x = (complex_vector){vf32_select(is_nearer, vf32_all(points->i[k]), x.i),
                             vf32_select(is_nearer, vf32_all(points->q[k]), x.q)};
        *least = vf32_min(*least, distance);
    }
    return x;
}

V_INLINE vf32 optimal(const bl_mapper *points, complex_vector y, float per_n0)
{
    vf32 least, total = {0};
    complex_vector sum = {{0}, {0}};
    nearest(points, y, &least);
    for (size_t k = 0; k < (size_t)1 << points->bits; k++) {
        const vf32 weight =
            vf32_exp(vf32_max((least - square_distance(points, k, y)) * per_n0, vf32_all(-40)));
        total += weight;
        sum = (complex_vector){sum.i + weight * points->i[k], sum.q + weight * points->q[k]};
    }
    return 2 * per_n0 * cross(y, sum) / total;
}

V_INLINE vf32 viterbi_viterbi(const bl_phase_detector *detector, complex_vector y)
{
    const vf32 radius = vf32_sqrt(y.i * y.i + y.q * y.q + 1e-30F);
    complex_vector turn = {y.i / radius, y.q / radius}, product = {vf32_all(1), vf32_all(0)};
    for (size_t n = 0; n < detector->power; n++)
        product.i *= radius;
    for (size_t periods = detector->periods; periods; periods /= 2, turn = multiply(turn, turn))
        if (periods % 2)
            product = multiply(product, turn);
    return cross(product,
                 (complex_vector){vf32_all(detector->offset_i), vf32_all(detector->offset_q)});
}

void BL_TIERED(bl_detect_phase)(const bl_phase_detector *detector, const float *i, const float *q,
                                size_t count, double n0, float *outputs)
{
    for (size_t s = 0; s < count; s += V_FLOATS) {
        const complex_vector y = {vf32_load(i + s), vf32_load(q + s)};
        vf32 ignored;
        if (detector->kind == BL_DETECTOR_OPTIMAL)
            vf32_store(outputs + s, optimal(detector->points, y, (float)(1 / n0)));
        else if (detector->kind == BL_DETECTOR_DECISION_DIRECTED)
            vf32_store(outputs + s, cross(y, nearest(detector->points, y, &ignored)));
        else
            vf32_store(outputs + s, viterbi_viterbi(detector, y));
    }
}
