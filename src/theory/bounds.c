#include "theory/bounds.h"

#include "core/decibel.h"
#include "core/root.h"
#include "theory/information_sum.h"
#include "theory/outputs.h"
#include "theory/sphere.h"

#include <string.h>

/* What a code can carry is computed on this grid of SNRs, and interpolated by cubics. */
#define GRID_DB 0.5
#define LOWEST_DB (-70.0)
enum { GRID_NODES = 400 };

/* The information density of points is kept in bins of at most this many nats. */
#define WIDEST_BIN 0.01
enum { BINS = 8192 };

typedef enum { NORMAL, CONVERSE, ACHIEVABLE, BICM_NORMAL, BICM_ACHIEVABLE, KINDS } bound_kind;

/* Bin j is at top - j width. */
typedef struct {
    double top, width, mass[BINS];
    size_t end; /* of the bins that have mass */
} histogram;

typedef struct {
    bl_bound_request request;
    double real_dimensions;
    bool has_converse;
    histogram of_points, of_bits;
    bool is_known[GRID_NODES];
    double nats[GRID_NODES][KINDS];
} bound_table;

/* A value is shared between two bins so as to keep its mean. */
static void add_to(histogram *h, double value, double weight)
{
    const double place = fmin(BINS - 2, fmax(0, (h->top - value) / h->width));
    const size_t bin = (size_t)place;
    h->mass[bin] += weight * ((double)bin + 1 - place);
    h->mass[bin + 1] += weight * (place - (double)bin);
    h->end = BL_MAX(h->end, bin + 2);
}

static void see_output(void *context, const bl_output *output)
{
    bound_table *const table = context;
    const bl_constellation *const points = table->request.points;
    double of_bits = 1;
    for (size_t b = 0; b < points->bits; b++)
        of_bits *= output->of_bit[b];
    add_to(&table->of_points, log((double)points->size * output->of_point), output->weight);
    add_to(&table->of_bits, log((double)points->size * of_bits), output->weight);
}

/* By Horner's rule. */
static double complex transform_of_histogram(const void *law, double complex s)
{
    const histogram *const h = law;
    const double complex ratio = cexp(s * h->width);
    double complex sum = 0;
    double mass = 0;
    for (size_t bin = h->end; bin-- > 0;) {
        sum = sum * ratio + h->mass[bin];
        mass += h->mass[bin];
    }
    return clog(sum / mass) - s * h->top;
}

/* In a real dimension of a codeword on the sphere, with the SNR P and the noise z,
 * i = ln(1 + P) / 2 + (P - P z^2 + 2 sqrt(P) z) / (2 (1 + P)). */
static double complex transform_of_sphere(const void *law, double complex s)
{
    const double snr = *(const double *)law, share = snr / (1 + snr);
    const double complex narrowing = 1 - s * share;
    return (s * s * share / ((1 + snr) * narrowing) - s * (log1p(snr) + share) - clog(narrowing)) /
           2;
}

/* An Es/N0 that is spent on one real dimension gives it twice that SNR. */
static void compute_for_sphere(const bound_table *table, double esn0_db, double nats[KINDS])
{
    const double snr = 2 * table->request.symbols * bl_from_db(esn0_db) / table->real_dimensions;
    const bl_information_sum sum = {transform_of_sphere, &snr, table->real_dimensions};
    nats[NORMAL] = bl_normal_nats(&sum, table->real_dimensions, table->request.fer);
    nats[CONVERSE] = bl_converse_nats(&sum, table->request.fer);
}

static bl_status compute_for_points(bound_table *table, double esn0_db, double nats[KINDS],
                                    bl_error *error)
{
    const bl_bound_request *const r = &table->request;
    const double width = WIDEST_BIN * fmin(1, sqrt(bl_from_db(esn0_db)));
    table->of_points = table->of_bits =
        (histogram){fmin((double)r->points->bits * M_LN2, BINS * width / 2), .width = width};
    BL_TRY(bl_visit_outputs(r->points, r->law, esn0_db, (bl_output_visitor){see_output, table},
                            error));
    const bl_information_sum of_points = {transform_of_histogram, &table->of_points, r->symbols};
    const bl_information_sum of_bits = {transform_of_histogram, &table->of_bits, r->symbols};
    nats[NORMAL] = bl_normal_nats(&of_points, table->real_dimensions, r->fer);
    nats[CONVERSE] = table->has_converse ? bl_converse_nats(&of_points, r->fer) : (double)NAN;
    nats[ACHIEVABLE] = bl_achievable_nats(&of_points, r->fer);
    nats[BICM_NORMAL] = bl_normal_nats(&of_bits, table->real_dimensions, r->fer);
    nats[BICM_ACHIEVABLE] = bl_achievable_nats(&of_bits, r->fer);
    return BL_OK;
}

/* What a code carries at a node, less the payload. The achievable bound is on M - 1. */
static bl_status surplus_at(bound_table *table, size_t node, bound_kind kind, double *surplus,
                            bl_error *error)
{
    const double esn0_db = LOWEST_DB + GRID_DB * (double)node, bits = table->request.payload_bits;
    if (!table->is_known[node]) {
        BL_TRY(
            bl_monitor_report(table->request.monitor, "computing the bounds", (double)NAN, error));
        if (table->request.points)
            BL_TRY(compute_for_points(table, esn0_db, table->nats[node], error));
        else
            compute_for_sphere(table, esn0_db, table->nats[node]);
        table->is_known[node] = true;
    }
    const bool is_of_other_words = kind == ACHIEVABLE || kind == BICM_ACHIEVABLE;
    *surplus =
        table->nats[node][kind] - bits * M_LN2 - (is_of_other_words ? log1p(-exp2(-bits)) : 0);
    return BL_OK;
}

/* Through four values at -1, 0, 1 and 2. */
static double cubic(double x, void *context)
{
    const double *const y = context;
    return (x * (x - 1) * ((x + 1) * y[3] - (x - 2) * y[0]) +
            3 * (x + 1) * (x - 2) * ((x - 1) * y[1] - x * y[2])) /
           6;
}

/* Has it stopped growing, as points do once they are never confused? It is flat at low SNRs too. */
static bool is_saturated(const bound_table *table, size_t node, const double surplus[4])
{
    return table->request.points && LOWEST_DB + GRID_DB * (double)node > 10 && surplus[3] < 0 &&
           fabs(surplus[3] - surplus[0]) < 1e-4;
}

/* Walks along the grid until the middle two of four nodes enclose the answer. */
static bl_status find_esn0_db(bound_table *table, bound_kind kind, double *esn0_db, bl_error *error)
{
    size_t node = (size_t)fmax(1, (table->request.capacity_db - LOWEST_DB) / GRID_DB);
    for (*esn0_db = (double)NAN; node >= 1 && node + 2 < GRID_NODES;) {
        double surplus[4];
        for (size_t n = 0; n < 4; n++)
            BL_TRY(surplus_at(table, node - 1 + n, kind, &surplus[n], error));
        if (isnan(surplus[1] + surplus[2]) || is_saturated(table, node, surplus))
            break;
        if (surplus[1] <= 0 && surplus[2] >= 0) {
            *esn0_db =
                LOWEST_DB + GRID_DB * ((double)node + bl_find_root(cubic, surplus, 0, 1, 1e-6));
            break;
        }
        node = surplus[1] > 0 ? node - 1 : node + 1;
    }
    return BL_OK;
}

/* Do the points lie on one line through the origin? */
static bool is_real(const bl_constellation *points)
{
    double ii = 0, qq = 0, iq = 0;
    for (size_t p = 0; p < points->size; p++) {
        ii += points->i[p] * points->i[p];
        qq += points->q[p] * points->q[p];
        iq += points->i[p] * points->q[p];
    }
    return ii * qq - iq * iq < 1e-12 * (ii + qq) * (ii + qq);
}

/* Is each point turned onto another by a whole turn over their number? */
static bool is_psk(const bl_constellation *points)
{
    const double complex turn = cexp(bl_complex(0, 2 * M_PI / (double)points->size));
    double complex wanted = bl_complex(points->i[0], points->q[0]);
    for (size_t step = 1; step < points->size; step++) {
        double nearest = HUGE_VAL;
        wanted *= turn;
        for (size_t p = 0; p < points->size; p++)
            nearest = fmin(nearest, cabs(bl_complex(points->i[p], points->q[p]) - wanted));
        if (nearest > 1e-5)
            return false;
    }
    return fabs(cabs(wanted) - 1) < 1e-5;
}

static bl_status bound_any_signal(bound_table *table, bl_bounds *out, bl_error *error)
{
    const bl_sphere_code code = {table->real_dimensions, table->request.payload_bits,
                                 table->request.fer};
    out->cone_db = bl_cone_snr_db(code);
    out->achievable_db = bl_random_sphere_snr_db(code);
    BL_TRY(find_esn0_db(table, NORMAL, &out->normal_db, error));
    return find_esn0_db(table, CONVERSE, &out->converse_db, error);
}

static bl_status bound_points(bound_table *table, bl_bounds *out, bl_error *error)
{
    BL_TRY(find_esn0_db(table, NORMAL, &out->normal_db, error));
    BL_TRY(find_esn0_db(table, ACHIEVABLE, &out->achievable_db, error));
    BL_TRY(find_esn0_db(table, BICM_NORMAL, &out->bicm_normal_db, error));
    BL_TRY(find_esn0_db(table, BICM_ACHIEVABLE, &out->bicm_achievable_db, error));
    if (!table->has_converse) {
        if (table->request.law->count > 1)
            return BL_OK;
        /* One more dimension brings every codeword that has less energy onto the sphere. */
        out->converse_of = is_real(table->request.points) ? "any real signal" : "any signal";
        table->request.points = NULL;
        table->real_dimensions++;
        memset(table->is_known, 0, sizeof table->is_known);
    }
    return find_esn0_db(table, CONVERSE, &out->converse_db, error);
}

bl_status bl_find_bounds(const bl_bound_request *request, bl_bounds *out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_constellation *const points = request->points;
    const double none = (double)NAN;
    bound_table *table;
    BL_NEW(table, 1, &scratch, error);
    table->request = *request;
    table->real_dimensions = request->symbols * (points && is_real(points) ? 1 : 2);
    table->has_converse = points && is_psk(points);
    *out = (bl_bounds){none, none, none, none, none, none, "the points"};
    return points ? bound_points(table, out, error) : bound_any_signal(table, out, error);
}
