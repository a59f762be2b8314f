#include "rare/floor/llr_law.h"

#include "core/decibel.h"

const double bl_tilt_thetas[BL_TILT_LEVELS] = {0.5, 0.58, 0.67, 0.77, 0.9, 1.05, 1.25};

/* The noise is followed to so many deviations. */
#define REACH 9.0

#define LEAST_COST 1e-6

/* A fading law lumps together the fades that matter above this SNR. */
#define HIGHEST_FADED_DB 45

#define FEWEST_NODES ((size_t)1 << 15)
#define NODES_PER_POINT ((size_t)256)
#define MOST_POINTS ((size_t)4096)
#define MORE_FOR_GAINS ((size_t)4)

/* Tilts take no more memory than this many numbers. */
#define ROOM_FOR_TILTS ((size_t)1 << 24)
#define MAX_TILTS (ROOM_FOR_TILTS / FEWEST_NODES)

struct bl_llr_law {
    bl_arena *arena;
    size_t bits, count;
    double *weights;           /* [node] */
    float *llrs;               /* [label bit][node] */
    double costs[MOST_POINTS]; /* [mask]; 0 until it is known */
    bl_tilt tilts[MAX_TILTS];
    size_t tilt_count;
};

size_t bl_tilt_level(double theta)
{
    size_t level = 0;
    while (level + 1 < BL_TILT_LEVELS &&
           2 * theta > bl_tilt_thetas[level] + bl_tilt_thetas[level + 1])
        level++;
    return level;
}

bool bl_has_llr_law(const bl_link *link, double snr_db)
{
    const bl_channel_properties *const channel = &link->channel->properties;
    const bl_modem_options *const modem = &link->modem->options;
    if (channel->has_gains && snr_db > HIGHEST_FADED_DB)
        return false;
    return bl_link_is_plain(link) && !channel->has_memory && !channel->has_carriers &&
           modem->rounds == 0 && modem->uncoded_planes == 0 && modem->points->size <= MOST_POINTS;
}

static double fraction(double value)
{
    return value - floor(value);
}

/* Takes a node of the fading law, by the root of its weight so that deep fades have their share.
 * Returns what the weight must be multiplied by. */
static double choose_gain(const bl_fading_law *fading, double uniform, float *gain)
{
    double total = 0;
    for (size_t n = 0; n < fading->count; n++)
        total += sqrt(fading->weight[n]);
    size_t n = 0;
    double left = uniform * total - sqrt(fading->weight[0]);
    while (left > 0 && n + 1 < fading->count)
        left -= sqrt(fading->weight[++n]);
    *gain = (float)sqrt(fading->power[n]);
    return sqrt(fading->weight[n]);
}

/* Node n has the label n mod M. Its noise lies on a spiral, with even steps in radius and golden
 * steps in angle. */
static void place_nodes(const bl_link *link, const bl_llr_law *law, const bl_cells *cells,
                        float *gains)
{
    const bl_mapper *const mapper = link->modem->mapper;
    const bl_fading_law fading = bl_channel_law(link->channel, BL_LAW_FINE);
    const size_t points = (size_t)1 << law->bits, turns = law->count / points;
    const double sigma = sqrt(cells->n0 / 2);
    double total = 0;
    for (size_t n = 0; n < law->count; n++) {
        const size_t label = n % points, step = n / points;
        const double turn = (double)step, offset = (double)label;
        const double radius = REACH * (turn + 0.5) / (double)turns;
        const double angle = 2 * M_PI * fraction(turn * 0.6180339887498949 + offset * M_SQRT1_2);
        law->weights[n] =
            radius * exp(-radius * radius / 2) *
            choose_gain(&fading, fraction(turn * M_SQRT2 + offset * M_LN2), &gains[n]);
        cells->i[n] = gains[n] * mapper->i[label] + (float)(sigma * radius * cos(angle));
        cells->q[n] = gains[n] * mapper->q[label] + (float)(sigma * radius * sin(angle));
        total += law->weights[n];
    }
    for (size_t n = 0; n < law->count; n++)
        law->weights[n] /= total;
}

/* Label bit 0 is the label's highest. */
static void turn_in_favour_of_sent(const bl_llr_law *law)
{
    for (size_t b = 0; b < law->bits; b++) {
        float *const llrs = law->llrs + b * law->count;
        for (size_t n = 0; n < law->count; n++)
            if (n >> (law->bits - 1 - b) & 1)
                llrs[n] = -llrs[n];
    }
}

bl_status bl_llr_law_create(const bl_link *link, bl_simd tier, double snr_db, bl_arena *arena,
                            bl_llr_law **out, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_modem *const modem = link->modem;
    const bool has_gains = link->channel->properties.has_gains;
    bl_llr_law *law;
    BL_NEW(law, 1, arena, error);
    law->arena = arena;
    law->bits = bl_link_points(link)->bits;
    law->count =
        BL_MAX(FEWEST_NODES, NODES_PER_POINT << law->bits) * (has_gains ? MORE_FOR_GAINS : 1);
    BL_NEW(law->weights, law->count, arena, error);
    BL_NEW(law->llrs, law->bits * law->count, arena, error);

    bl_cells cells = {law->count, law->count, .n0 = bl_from_db(-snr_db)};
    float *gains;
    void *demapper;
    BL_NEW(cells.i, 2 * law->count, &scratch, error);
    BL_NEW(gains, law->count, &scratch, error);
    cells.q = cells.i + law->count;
    cells.gain_i = cells.gain_q = has_gains ? gains : NULL;
    place_nodes(link, law, &cells, gains);
    BL_TRY(modem->demapper->create_workspace(modem, &scratch, &demapper, error));
    modem->demapper->demap(modem, demapper, &(bl_reception){tier, modem->mapper, &cells, NULL},
                           law->llrs);
    turn_in_favour_of_sent(law);
    *out = law;
    return BL_OK;
}

/* The logarithm of the factor on a node's weight. */
static double exponent_at(const bl_llr_law *law, const bl_tilt *tilt, size_t node)
{
    double sum = 0;
    for (unsigned rest = tilt->mask; rest; rest &= rest - 1)
        sum += (double)law->llrs[(size_t)__builtin_ctz(rest) * law->count + node];
    return -bl_tilt_thetas[tilt->level] * sum;
}

double bl_label_bits_cost(bl_llr_law *law, unsigned mask)
{
    if (law->costs[mask] == 0) {
        const bl_tilt halfway = {mask, .level = 0};
        double mean = 0;
        for (size_t n = 0; n < law->count; n++)
            mean += law->weights[n] * exp(exponent_at(law, &halfway, n));
        law->costs[mask] = fmin(fmax(LEAST_COST, -log(mean)), REACH * REACH / 2);
    }
    return law->costs[mask];
}

static bl_status fill_tilt(const bl_llr_law *law, bl_tilt *tilt, bl_error *error)
{
    double *cumulative, largest = -HUGE_VAL, sum = 0;
    BL_NEW(cumulative, law->count, law->arena, error);
    for (size_t n = 0; n < law->count; n++)
        largest = fmax(largest, exponent_at(law, tilt, n));
    for (size_t n = 0; n < law->count; n++) {
        sum += law->weights[n] * exp(exponent_at(law, tilt, n) - largest);
        cumulative[n] = sum;
    }
    tilt->cumulative = cumulative;
    tilt->log_mean = largest + log(sum);
    return BL_OK;
}

bl_status bl_llr_law_tilt(bl_llr_law *law, unsigned mask, size_t level, const bl_tilt **out,
                          bl_error *error)
{
    for (*out = law->tilts; *out < law->tilts + law->tilt_count; ++*out)
        if ((*out)->mask == mask && (*out)->level == level)
            return BL_OK;
    *out = NULL;
    if ((law->tilt_count + 1) * law->count > ROOM_FOR_TILTS)
        return BL_OK;
    bl_tilt *const tilt = &law->tilts[law->tilt_count];
    *tilt = (bl_tilt){mask, .level = level};
    BL_TRY(fill_tilt(law, tilt, error));
    law->tilt_count++;
    *out = tilt;
    return BL_OK;
}

void bl_draw_tilted(const bl_llr_law *law, const bl_tilt *tilt, bl_rng *rng, float *llrs)
{
    const size_t node = bl_rng_choose(rng, tilt->cumulative, law->count);
    for (size_t b = 0; b < law->bits; b++)
        llrs[b] = law->llrs[b * law->count + node];
}
