#include "link/chain.h"

#include "core/bits.h"
#include "core/decibel.h"

#include <string.h>

/* Planes are in the order of the label bits: the uncoded ones, if any, and then the codec's. */
struct bl_chain {
    const bl_link *link;
    bl_simd tier;
    bl_tuning tuning;
    bl_observers observers;
    bool has_layout;       /* the cells are not the symbols in their order */
    size_t uncoded_length; /* of all the uncoded planes, and so where the codec's begin */

    /* The stages' workspaces. */
    void *codec, *demapper;
    bl_channel_workspace *channel;
    float *spare_cells, *front_end;

    /* What passes between them. */
    uint8_t *payload, *uncoded_payload; /* packed */
    uint8_t *label_planes;
    bl_cells symbols, cells; /* the same arrays, without a layout */
    uint32_t *times;
    float *symbol_gains;
    float *llr_planes, *prior_planes;
    uint8_t *decided_planes;
    uint32_t *label_flips; /* [symbol]: bit b is added to plane b, if the labels are free */
    bool has_free_labels;
};

static bl_status create_cells(size_t count, bl_arena *arena, bl_cells *cells, bl_error *error)
{
    *cells = (bl_cells){count, .stride = bl_round_up(count, BL_PADDING)};
    BL_NEW(cells->i, 2 * cells->stride, arena, error);
    cells->q = cells->i + cells->stride;
    return BL_OK;
}

static bl_status create_buffers(bl_chain *chain, bl_arena *arena, bl_error *error)
{
    const bl_link *const link = chain->link;
    const size_t stride = bl_plane_stride(link->codec),
                 planes = bl_link_points(link)->bits * stride;
    chain->uncoded_length = link->modem->options.uncoded_planes * stride;
    BL_NEW(chain->payload, bl_words_for(link->codec->payload_bits) * sizeof(uint32_t), arena,
           error);
    BL_NEW(chain->uncoded_payload, bl_words_for(chain->uncoded_length) * sizeof(uint32_t), arena,
           error);
    BL_NEW(chain->label_planes, planes, arena, error);
    memset(chain->label_planes, 1, planes);
    BL_TRY(create_cells(link->symbols, arena, &chain->symbols, error));
    chain->cells = chain->symbols;
    if (chain->has_layout) {
        BL_TRY(create_cells(link->symbols, arena, &chain->cells, error));
        BL_NEW(chain->symbol_gains, 2 * stride, arena, error);
    }
    BL_NEW(chain->times, stride, arena, error);
    BL_NEW(chain->label_flips, stride, arena, error);
    BL_NEW(chain->spare_cells, 2 * stride, arena, error);
    BL_NEW(chain->front_end, link->tuning.loop.is_on ? 2 * stride : 0, arena, error);
    BL_NEW(chain->llr_planes, planes, arena, error);
    BL_NEW(chain->prior_planes, link->modem->options.rounds ? planes : 0, arena, error);
    BL_NEW(chain->decided_planes, chain->uncoded_length ? planes : 0, arena, error);
    return BL_OK;
}

static bl_status create(const bl_link *link, bl_simd tier, bool follows_layout, bl_arena *arena,
                        bl_chain **out, bl_error *error)
{
    bl_chain *chain;
    BL_NEW(chain, 1, arena, error);
    *chain = (bl_chain){link, tier, bl_plain_tuning(link),
                        .has_layout = follows_layout && !link->layout->is_identity};
    *out = chain;
    BL_TRY(create_buffers(chain, arena, error));
    BL_TRY(link->codec->steps->create_workspace(link->codec, tier, arena, &chain->codec, error));
    BL_TRY(link->modem->demapper->create_workspace(link->modem, arena, &chain->demapper, error));
    return bl_channel_workspace_create(link->channel, arena, &chain->channel, error);
}

bl_status bl_chain_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain **out,
                          bl_error *error)
{
    const bool order_matters = !bl_link_is_plain(link) || link->channel->properties.has_memory;
    return create(link, tier, order_matters, arena, out, error);
}

bl_status bl_transmitter_create(const bl_link *link, bl_simd tier, bl_arena *arena, bl_chain **out,
                                bl_error *error)
{
    return create(link, tier, true, arena, out, error);
}

void bl_chain_tune(bl_chain *chain, const bl_tuning *tuning)
{
    chain->tuning = *tuning;
}

void bl_chain_observe(bl_chain *chain, bl_observers observers)
{
    const bl_codec_steps *const codec = chain->link->codec->steps;
    chain->observers = observers;
    if (observers.decoder.see && codec->watch)
        codec->watch(chain->codec, observers.decoder);
    if (observers.sees_decisions && codec->decide_all)
        codec->decide_all(chain->codec);
}

bl_frame_view bl_chain_view(const bl_chain *chain)
{
    const bl_codec_steps *const codec = chain->link->codec->steps;
    return (bl_frame_view){.payload = chain->payload,
                           .codec = codec->view ? codec->view(chain->codec) : (bl_codec_view){0},
                           .label_planes = chain->label_planes,
                           .symbols = &chain->symbols,
                           .cells = &chain->cells,
                           .times = chain->times,
                           .llr_planes = chain->llr_planes};
}

/* Descrambling would change no count of errors, so the receiver leaves it out. */
static void scramble(const uint8_t *sequence, size_t bits, uint8_t *payload)
{
    for (size_t n = 0; 8 * n < bits; n++)
        payload[n] ^= sequence[n];
}

static void draw_label_flips(const bl_chain *chain, const bl_random *random)
{
    uint32_t *const flips = chain->label_flips;
    for (size_t s = 0; s < chain->symbols.stride; s++)
        flips[s] = (uint32_t)s;
    bl_draw_words_at(random, chain->tier, BL_STREAM_LABELS, flips, flips, chain->symbols.count);
}

static void flip_labels(const bl_chain *chain)
{
    const uint32_t *restrict const flips = chain->label_flips;
    for (size_t b = 0; b < chain->link->codec->planes; b++) {
        uint8_t *restrict const plane = chain->label_planes + b * chain->symbols.stride;
        for (size_t s = 0, count = chain->symbols.count; s < count; s++)
            plane[s] ^= (uint8_t)(flips[s] >> b & 1);
    }
}

static void flip_llrs(const bl_chain *chain, float *planes)
{
    const uint32_t *restrict const flips = chain->label_flips;
    for (size_t b = 0; b < chain->link->codec->planes; b++) {
        float *restrict const plane = planes + b * chain->symbols.stride;
        for (size_t s = 0, count = chain->symbols.count; s < count; s++)
            plane[s] *= (float)(1 - 2 * (int32_t)(flips[s] >> b & 1));
    }
}

/* Multiplies every other cell by j times `sign`. */
static void turn_odd_cells(const bl_cells *cells, float sign)
{
    for (size_t s = 1; s < cells->count; s += 2) {
        const float i = cells->i[s];
        cells->i[s] = -sign * cells->q[s];
        cells->q[s] = sign * i;
    }
}

/* From the payload to the cells that are sent. */
static void transmit(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    if (link->scrambler)
        scramble(link->scrambler, link->codec->payload_bits, chain->payload);
    link->codec->steps->encode(chain->codec, chain->payload,
                               chain->label_planes + chain->uncoded_length);
    bl_bits_unpack(chain->uncoded_payload, chain->uncoded_length, chain->label_planes);
    if (chain->has_free_labels)
        flip_labels(chain);
    bl_modem_map(link->modem, chain->tuning.sender, chain->tier, chain->label_planes,
                 &chain->symbols);
    if (chain->has_free_labels) /* back to the codec's bits */
        flip_labels(chain);
    if (chain->has_layout)
        bl_layout_spread(link->layout, &chain->symbols, &chain->cells);
    if (link->modem->options.turns_odd_cells)
        turn_odd_cells(&chain->cells, 1);
}

/* From the cells that are sent to the symbols that are received. */
static void pass_channel(bl_chain *chain, const bl_random *random, double n0)
{
    const bl_link *const link = chain->link;
    if (link->channel->properties.has_memory)
        bl_framing_positions(link->framing, random->frame, chain->times);
    const bl_passage passage = {random,
                                chain->tier,
                                chain->times,
                                .drive = bl_from_db(-chain->tuning.ibo_db / 2),
                                chain->observers.output_power,
                                chain->spare_cells};
    chain->cells.n0 = n0;
    bl_channel_apply(chain->channel, &passage, &chain->cells);
    if (link->modem->options.turns_odd_cells)
        turn_odd_cells(&chain->cells, -1);
    bl_front_end_apply(&chain->tuning, random, chain->tier, chain->front_end,
                       chain->observers.track, &chain->cells);
    if (chain->has_layout)
        bl_layout_collect(link->layout, &chain->cells, chain->symbol_gains, &chain->symbols);
    else
        chain->symbols = chain->cells;
}

void bl_chain_transmit(bl_chain *chain, const uint8_t *payload)
{
    const bl_link *const link = chain->link;
    const uint8_t *const uncoded = payload + link->codec->payload_bits;
    bl_bits_pack(payload, link->codec->payload_bits, chain->payload);
    for (size_t b = 0; b < link->modem->options.uncoded_planes; b++)
        bl_bits_pack(uncoded + b * link->symbols, link->symbols,
                     chain->uncoded_payload + b * chain->symbols.stride / 8);
    transmit(chain);
}

static void send(bl_chain *chain, const bl_random *random, double n0)
{
    bl_random_words_fn *const draw = BL_KERNEL(bl_random_words, chain->tier);
    draw(random, BL_STREAM_PAYLOAD, (void *)chain->payload,
         bl_words_for(chain->link->codec->payload_bits));
    draw(random, BL_STREAM_UNCODED, (void *)chain->uncoded_payload,
         bl_words_for(chain->uncoded_length));
    transmit(chain);
    pass_channel(chain, random, n0);
}

void bl_chain_send(bl_chain *chain, const bl_random *random, double n0)
{
    chain->has_free_labels = false;
    send(chain, random, n0);
}

void bl_chain_demap(bl_chain *chain, const float *priors)
{
    const bl_modem *const modem = chain->link->modem;
    const bl_reception reception = {chain->tier, chain->tuning.receiver, &chain->symbols, priors};
    modem->demapper->demap(modem, chain->demapper, &reception, chain->llr_planes);
    if (chain->has_free_labels)
        flip_llrs(chain, chain->llr_planes);
}

static void force_llrs(const bl_chain *chain, const bl_forced_symbol *forced)
{
    for (size_t b = 0; b < chain->link->codec->planes; b++) {
        const size_t at = b * chain->symbols.stride + forced->symbol;
        chain->llr_planes[at] = chain->label_planes[at] ? -forced->llrs[b] : forced->llrs[b];
    }
}

void bl_chain_start(bl_chain *chain, const bl_trial *trial, double n0)
{
    if (chain->link->codec->steps->defer_retries)
        chain->link->codec->steps->defer_retries(chain->codec, trial->defers_retries);
    chain->has_free_labels = trial->has_free_labels;
    if (trial->has_free_labels)
        draw_label_flips(chain, &trial->random);
    send(chain, &trial->random, n0);
    bl_chain_demap(chain, NULL);
    for (size_t f = 0; f < trial->forced_count; f++)
        force_llrs(chain, &trial->forced[f]);
}

static const float *coded_llrs(const bl_chain *chain)
{
    return chain->llr_planes + chain->uncoded_length;
}

/* From the LLRs to the decoder's word. In each further round, the demapper takes what the decoder
 * has learnt. */
static void decode(bl_chain *chain)
{
    const bl_link *const link = chain->link;
    for (size_t round = 0;; round++) {
        const bool is_last = round == link->modem->options.rounds;
        float *const learnt = is_last ? NULL : chain->prior_planes + chain->uncoded_length;
        if (!link->codec->steps->decode(chain->codec, round, coded_llrs(chain), learnt))
            return;
        if (chain->has_free_labels)
            flip_llrs(chain, chain->prior_planes);
        bl_chain_demap(chain, chain->prior_planes);
    }
}

/* The decoded bits choose a subset of the points, and its nearest point gives the uncoded bits. */
static size_t count_uncoded_errors(const bl_chain *chain)
{
    const bl_link *const link = chain->link;
    bl_decide_uncoded_fn *const decide = BL_KERNEL(bl_decide_uncoded, chain->tier);
    link->codec->steps->write_decisions(chain->codec,
                                        chain->decided_planes + chain->uncoded_length);
    decide(link->modem->subsets, &chain->symbols, chain->decided_planes);
    size_t errors = 0;
    for (size_t plane = 0; plane < chain->uncoded_length; plane += chain->symbols.stride)
        errors += bl_bits_count_differences(chain->label_planes + plane,
                                            chain->decided_planes + plane, link->symbols);
    return errors;
}

static bl_frame_outcome count_errors(const bl_chain *chain)
{
    bl_frame_outcome outcome = chain->link->codec->steps->count_errors(chain->codec);
    outcome.coded_bit_errors = outcome.bit_errors;
    outcome.uncoded_bit_errors = chain->uncoded_length ? (uint32_t)count_uncoded_errors(chain) : 0;
    outcome.bit_errors += outcome.uncoded_bit_errors;
    return outcome;
}

bl_frame_outcome bl_chain_finish(bl_chain *chain)
{
    decode(chain);
    return count_errors(chain);
}

bl_frame_outcome bl_chain_run(bl_chain *chain, const bl_random *random, double n0)
{
    bl_chain_start(chain, &(bl_trial){.random = *random}, n0);
    return bl_chain_finish(chain);
}

size_t bl_chain_lanes(const bl_chain *chain)
{
    const bl_codec_lanes *const lanes = chain->link->codec->steps->lanes;
    return lanes && chain->link->modem->options.rounds == 0 ? lanes->count(chain->codec) : 1;
}

/* Gives a lane the feed's next trial, if it has one, and notes that in `trial`. */
static void fill_lane(bl_chain *chain, size_t lane, bl_frame_feed feed, double n0, bl_trial *trial)
{
    if (!feed.next(feed.context, trial))
        return;
    bl_chain_start(chain, trial, n0);
    chain->link->codec->steps->lanes->load(chain->codec, lane, coded_llrs(chain));
}

/* The chain keeps nothing of a frame in a lane. If more of it is needed, it is sent again. */
static bl_frame_outcome finish_lane(bl_chain *chain, size_t lane, const bl_trial *trial, double n0)
{
    const bl_codec_lanes *const lanes = chain->link->codec->steps->lanes;
    const bool needs_llrs = lanes->needs_llrs(chain->codec, lane);
    if (needs_llrs)
        bl_chain_start(chain, trial, n0);
    else if (chain->uncoded_length)
        bl_chain_send(chain, &trial->random, n0);
    lanes->finish(chain->codec, lane, needs_llrs ? coded_llrs(chain) : NULL);
    return count_errors(chain);
}

static void run_in_lanes(bl_chain *chain, bl_frame_feed feed, double n0)
{
    const bl_codec_lanes *const lanes = chain->link->codec->steps->lanes;
    bl_trial trials[BL_MAX_LANES];
    for (size_t lane = 0; lane < bl_chain_lanes(chain); lane++)
        fill_lane(chain, lane, feed, n0, &trials[lane]);
    size_t lane;
    while ((lane = lanes->run(chain->codec)) < BL_MAX_LANES) {
        feed.take(feed.context, trials[lane].number, finish_lane(chain, lane, &trials[lane], n0));
        fill_lane(chain, lane, feed, n0, &trials[lane]);
    }
}

static void run_one_by_one(bl_chain *chain, bl_frame_feed feed, double n0)
{
    bl_trial trial;
    while (feed.next(feed.context, &trial)) {
        bl_chain_start(chain, &trial, n0);
        feed.take(feed.context, trial.number, bl_chain_finish(chain));
    }
}

void bl_chain_run_all(bl_chain *chain, bl_frame_feed feed, double n0)
{
    if (bl_chain_lanes(chain) > 1)
        run_in_lanes(chain, feed, n0);
    else
        run_one_by_one(chain, feed, n0);
}
