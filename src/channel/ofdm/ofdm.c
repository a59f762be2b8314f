#include "channel/ofdm/ofdm.h"

#include "channel/ofdm/burst.h"

#include <string.h>

bl_status bl_ofdm_create(const bl_ofdm_options *options, const bl_carriers *carriers,
                         const bl_paths *paths, size_t reach, bl_arena *arena, const bl_ofdm **out,
                         bl_error *error)
{
    if (reach > BL_MAX_OFDM_REACH)
        return BL_REFUSE(
            error, "ofdm: a FEC block is spread over %zu cells, and the waveform takes at most %zu",
            reach, BL_MAX_OFDM_REACH);
    const bool reads_pilots =
        options->equaliser == BL_KNOWLEDGE_ESTIMATED || options->sync == BL_KNOWLEDGE_ESTIMATED;
    const size_t signs = bl_round_up(carriers->count + BL_PILOT_SIGN_PERIOD, BL_RANDOM_GROUP);
    bl_ofdm *ofdm;
    BL_NEW(ofdm, 1, arena, error);
    *ofdm = (bl_ofdm){*options, *carriers, .margin = reads_pilots ? BL_PILOT_PERIOD : 1};
    if (options->sync == BL_KNOWLEDGE_IDEAL)
        ofdm->options.frequency_offset = 0;
    ofdm->most_symbols = reach / carriers->cells + 2 + 2 * ofdm->margin + BL_PILOT_PERIOD;
    BL_TRY(bl_impulse_create(paths, arena, &ofdm->impulse, error));
    ofdm->best_window = bl_impulse_best_window(&ofdm->impulse, carriers);
    BL_NEW(ofdm->pilot_signs, signs, arena, error);
    bl_random_words_portable(&(bl_random){0}, BL_STREAM_PILOTS, ofdm->pilot_signs, signs);
    *out = ofdm;
    return bl_estimator_create(carriers, arena, &ofdm->estimator, error);
}

static size_t samples_for(const bl_ofdm *ofdm, size_t symbols)
{
    return bl_round_up((symbols + 2) * bl_symbol_samples(&ofdm->carriers) + ofdm->impulse.length,
                       BL_PADDING);
}

static size_t spare_size(const bl_ofdm *ofdm)
{
    return BL_MAX(2 * ofdm->impulse.block, 4 * ofdm->carriers.size);
}

/* The two FFT buffers, the spare one, the samples, and the grid, which is smaller. */
size_t bl_ofdm_scratch(const bl_ofdm *ofdm)
{
    return 2 *
           (2 * ofdm->carriers.size + spare_size(ofdm) + 2 * samples_for(ofdm, ofdm->most_symbols));
}

typedef struct {
    const bl_ofdm *ofdm;
    const bl_random *random;
    bl_simd tier;
    bl_burst burst;
    bl_complex *spare;
    const uint32_t *times;
    size_t shift; /* added to a time, gives the cell's place in the burst */
} passage;

static size_t grid_index(const passage *p, size_t cell)
{
    const bl_carriers *const carriers = &p->ofdm->carriers;
    const size_t place = p->times[cell] + p->shift;
    return place / carriers->cells * carriers->count +
           carriers->carrier_of[place % (BL_PILOT_PERIOD * carriers->cells)];
}

/* The burst begins with a symbol whose pilots are those of symbol 0. */
static void find_extent(passage *p, size_t count)
{
    const size_t cells = p->ofdm->carriers.cells, period = BL_PILOT_PERIOD * cells;
    size_t first = SIZE_MAX, last = 0;
    for (size_t s = 0; s < count; s++) {
        first = BL_MIN(first, (size_t)p->times[s]);
        last = BL_MAX(last, (size_t)p->times[s]);
    }
    const size_t margin = p->ofdm->margin * cells,
                 offset = bl_random_offset(p->random, BL_OFFSET_CARRIER, period);
    p->shift = margin + (first + offset + period - margin) % period - first;
    p->burst.symbols = (last + p->shift) / cells + 1 + p->ofdm->margin;
}

/* Returns the sample at which the burst starts. */
static size_t send(const passage *p, const bl_cells *cells)
{
    const bl_ofdm *const ofdm = p->ofdm;
    const size_t length = bl_symbol_samples(&ofdm->carriers),
                 carriers = p->burst.symbols * ofdm->carriers.count;
    const size_t samples = samples_for(ofdm, p->burst.symbols);
    uint32_t *const words = (uint32_t *)p->burst.samples;
    BL_KERNEL(bl_random_words, p->tier)(p->random, BL_STREAM_FILLER, words, carriers / 16 + 1);
    for (size_t n = 0; n < carriers; n++) {
        const uint32_t bits = words[n / 16] >> n % 16 * 2;
        p->burst.grid[n] = bl_scaled(
            (bl_complex){1 - (float)(bits & 2), 1 - (float)(bits << 1 & 2)}, (float)M_SQRT1_2);
    }
    for (size_t s = 0; s < cells->count; s++)
        p->burst.grid[grid_index(p, s)] = (bl_complex){cells->i[s], cells->q[s]};

    const size_t early = ofdm->options.sync == BL_KNOWLEDGE_IDEAL
                             ? 0
                             : bl_random_offset(p->random, BL_OFFSET_TIMING, length / 2);
    memset(p->burst.samples, 0, samples * sizeof(bl_complex));
    bl_burst_modulate(&p->burst, length - early);
    bl_impulse_filter(&ofdm->impulse, p->burst.samples, samples, p->spare);
    bl_turn_samples(p->burst.samples, samples, 0,
                    ofdm->options.frequency_offset / (double)ofdm->carriers.size);
    float *const axes = (float *)p->burst.samples;
    bl_draw_add_gaussian(p->random, p->tier, BL_STREAM_NOISE, (float)sqrt(cells->n0 / 2), axes,
                         axes + samples, samples);
    return length - early;
}

/* Fills `gains`, which is shaped like the grid. The receiver's error of frequency turns each
 * symbol. */
static void know_gains(const passage *p, bl_lock lock, ptrdiff_t late, bl_complex *gains)
{
    const bl_carriers *const carriers = &p->ofdm->carriers;
    const double turns =
        (p->ofdm->options.frequency_offset - lock.frequency) / (double)carriers->size;
    bl_impulse_response(&p->ofdm->impulse, carriers, late, p->burst.in_time, p->burst.in_frequency);
    for (size_t symbol = 0; symbol < p->burst.symbols; symbol++) {
        const double end =
            (double)lock.start + (double)((symbol + 1) * bl_symbol_samples(carriers));
        const bl_complex turn = bl_phasor(turns * (end - (double)(carriers->size + 1) / 2));
        for (size_t k = 0; k < carriers->count; k++)
            gains[symbol * carriers->count + k] =
                bl_times(turn, p->burst.in_frequency[bl_bin_of(carriers, k)]);
    }
}

static void estimate_gains(const passage *p, bl_complex *gains)
{
    const bl_ofdm *const ofdm = p->ofdm;
    const bl_carriers *const carriers = &ofdm->carriers;
    for (size_t symbol = ofdm->margin; symbol < p->burst.symbols - ofdm->margin; symbol++) {
        bl_estimate_comb(carriers, p->burst.grid, symbol, p->spare);
        for (size_t k = 0; k < carriers->count; k++)
            gains[symbol * carriers->count + k] =
                bl_estimate_gain(&ofdm->estimator, carriers, p->spare, k);
    }
}

void bl_ofdm_pass(const bl_ofdm *ofdm, const bl_random *random, bl_simd tier, const uint32_t *times,
                  float *gains, float *scratch, bl_cells *cells)
{
    bl_complex *const in_time = (bl_complex *)scratch, *const in_frequency =
                                                           in_time + ofdm->carriers.size;
    bl_complex *const spare = in_frequency + ofdm->carriers.size, *const samples =
                                                                      spare + spare_size(ofdm);
    passage p = {ofdm,
                 random,
                 tier,
                 {&ofdm->carriers, ofdm->pilot_signs, 0,
                  samples + samples_for(ofdm, ofdm->most_symbols), samples, in_time, in_frequency},
                 spare,
                 .times = times};
    find_extent(&p, cells->count);
    const ptrdiff_t start = (ptrdiff_t)send(&p, cells);

    const bl_lock lock = ofdm->options.sync == BL_KNOWLEDGE_IDEAL
                             ? (bl_lock){start + ofdm->best_window, 0}
                             : bl_burst_synchronise(&p.burst, cells->n0, spare);
    bl_burst_demodulate(&p.burst, lock);
    bl_complex *const known = samples; /* which have served */
    const double off = fmin(0.5, fabs(ofdm->options.frequency_offset - lock.frequency));
    cells->n0 += bl_impulse_interference(&ofdm->impulse, &ofdm->carriers, lock.start - start) +
                 pow(M_PI * off, 2) / 3;
    if (ofdm->options.equaliser == BL_KNOWLEDGE_IDEAL) {
        know_gains(&p, lock, lock.start - start, known);
    } else {
        estimate_gains(&p, known);
        cells->n0 *= 1 + ofdm->estimator.noise_gain;
    }
    for (size_t s = 0; s < cells->count; s++) {
        const size_t at = grid_index(&p, s);
        gains[s] = sqrtf(bl_power(known[at]));
        const bl_complex y = bl_scaled(bl_times(p.burst.grid[at], bl_conjugate(known[at])),
                                       gains[s] > 0 ? 1 / gains[s] : 0);
        cells->i[s] = y.re;
        cells->q[s] = y.im;
    }
    cells->gain_i = cells->gain_q = gains;
}
