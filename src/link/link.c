#include "link/link.h"

#include "frame/cell_interleaver.h"
#include "points/named.h"

#include <string.h>

bl_names bl_use_names(void)
{
    static const char *const names[] = {"auto", "on", "off"};
    return BL_NAMES(names);
}

bool bl_link_is_coded(const bl_link_options *options)
{
    return options->code ? strcmp(options->code, "none") != 0 : options->modcod != NULL;
}

static bl_status add_codes(const bl_catalogue *catalogue, const bl_modcod *modcod, bl_link *link,
                           bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const bool is_coded = bl_link_is_coded(options);
    if (!options->code)
        options->code = modcod ? modcod->code : "none";
    if (options->bch == BL_USE_AUTO)
        options->bch =
            modcod && is_coded && !bl_is_code_file(options->code) ? BL_USE_ON : BL_USE_OFF;
    if (!is_coded) {
        link->protected_bits = link->information_bits = link->coded_bits = options->frame_bits;
        return options->bch == BL_USE_ON ? BL_REFUSE(error, "bch: needs an LDPC code") : BL_OK;
    }
    if (!options->ldpc)
        BL_TRY_AT(bl_catalogue_code(catalogue, options->code, &options->code_file, arena,
                                    &options->ldpc, error),
                  error, "code");
    link->ldpc = options->ldpc;
    BL_TRY(bl_rate_matching_create(link->ldpc, &options->rate_matching, arena, &link->matching,
                                   error));
    link->information_bits = link->matching.information_count;
    link->coded_bits = link->matching.sent_count;
    if (options->bch == BL_USE_ON)
        BL_TRY_AT(bl_catalogue_bch(catalogue, options->code, link->information_bits, arena,
                                   &link->bch, error),
                  error, link->matching.shortened_count ? "shorten" : "bch");
    link->protected_bits = link->bch ? link->bch->k : link->information_bits;
    return bl_decoder_check(&options->decoder, error);
}

/* DVB's baseband scrambler: 1 + x^14 + x^15, from 100101010000000. */
static bl_status add_scrambler(bl_link *link, bl_arena *arena, bl_error *error)
{
    const bl_link_options *const options = &link->options;
    const bool has_waveform =
        bl_channel_has_carriers(&options->channel) && options->channel.ofdm.is_in_time;
    if (options->scrambler == BL_USE_OFF || (options->scrambler == BL_USE_AUTO && !has_waveform))
        return BL_OK;
    uint8_t *sequence;
    BL_NEW(sequence, link->protected_bits / 8 + 1, arena, error);
    for (size_t n = 0, state = 0x4a80; n < link->protected_bits; n++) {
        const size_t bit = (state ^ state >> 1) & 1;
        state = state >> 1 | bit << 14;
        sequence[n / 8] |= (uint8_t)(bit << (7 - n % 8));
    }
    link->scrambler = sequence;
    return BL_OK;
}

static bl_status add_constellation(const bl_catalogue *catalogue, bl_link *link, bl_arena *arena,
                                   bl_error *error)
{
    bl_link_options *const options = &link->options;
    if (!options->constellation)
        options->constellation = options->modcod;
    if (!options->constellation)
        return BL_REFUSE(error, "give a modcod or a constellation");
    link->constellation = options->points;
    if (!link->constellation)
        BL_TRY(bl_catalogue_constellation(catalogue, options->constellation, &options->shape, arena,
                                          &link->constellation, error));
    return bl_mapper_create(link->constellation, arena, &link->mapper, error);
}

static bl_status add_subsets(bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const size_t bits = link->constellation->bits;
    uint64_t *const coded = &options->shape.cross.coded_bits;
    if (bl_is_cross(options->constellation))
        *coded = bl_cross_coded_bits(bits, options->shape.cross);
    if (link->ldpc && *coded > bits)
        return BL_REFUSE(error, "coded_bits: a symbol has only %zu bits", bits);
    if (link->ldpc && *coded && *coded < bits) {
        link->uncoded_planes = bits - *coded;
        BL_TRY(bl_subsets_create(link->constellation, *coded, arena, &link->subsets, error));
        if (bl_rotation_is_on(&options->rotation) || options->uses_centroids)
            return BL_REFUSE(
                error, "coded_bits: uncoded bits are not modelled with rotation or centroids");
    }
    const bool has_axes = link->subsets && link->subsets->has_axes && !options->demapper_rounds;
    if (options->demapper == BL_DEMAPPER_PER_AXIS && !has_axes)
        return BL_REFUSE(error, "demapper: per-axis needs uncoded bits, columns and rows that "
                                "share their coded bits, and no demapper_rounds");
    if (options->demapper == BL_DEMAPPER_AUTO && has_axes && !link->constellation->is_separable)
        options->demapper = BL_DEMAPPER_PER_AXIS;
    return BL_OK;
}

static bl_status add_rotation(bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    BL_TRY(bl_rotation_load(&options->rotation, link->constellation, arena, error));
    if (!options->rotation.matrix)
        return BL_OK;
    BL_TRY(bl_rotation_create(link->constellation, options->rotation.matrix, options->demapper,
                              link->ldpc && options->demapper_rounds, arena, &link->rotation,
                              error));
    options->demapper = link->rotation->demapper;
    return BL_OK;
}

static bool is_terrestrial(const bl_modcod *modcod)
{
    return modcod && strcmp(modcod->interleaver, BL_TWISTED) == 0;
}

/* DVB-T2's table is for one length of codeword. */
static bl_status can_twist(const bl_catalogue *catalogue, const bl_modcod *modcod,
                           const bl_link *link, bl_arena *arena, bool *can, bl_error *error)
{
    const bl_ldpc *own = link->ldpc;
    if (link->ldpc && strcmp(link->options.code, modcod->code) != 0)
        BL_TRY(bl_catalogue_code(catalogue, modcod->code, NULL, arena, &own, error));
    *can = link->ldpc && link->ldpc->has_transposed_parity && link->coded_bits == own->n &&
           !link->matching.sent;
    return BL_OK;
}

/* A MODCOD's interleaver and filler stay while the symbol keeps its size. Otherwise DVB-S2's rule
 * holds: no interleaver up to QPSK, and above it the columns in order. */
static bl_status add_interleaver(const bl_catalogue *catalogue, const bl_modcod *modcod,
                                 bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const size_t bits = link->constellation->bits - link->uncoded_planes;
    const bl_constellation *preset = NULL;
    if (modcod)
        BL_TRY(bl_catalogue_constellation(catalogue, modcod->name, NULL, arena, &preset, error));
    bool fits_modcod = preset && preset->bits == bits && !link->subsets;
    if (fits_modcod && is_terrestrial(modcod))
        BL_TRY(can_twist(catalogue, modcod, link, arena, &fits_modcod, error));
    if (strcmp(options->interleaver, "standard") == 0)
        options->interleaver = fits_modcod ? modcod->interleaver : bits > 2 ? "columns" : "none";

    const size_t symbols = bl_round_up(link->coded_bits, bits) / bits;
    link->symbols = symbols + (fits_modcod && link->ldpc ? modcod->filler_symbols : 0);
    link->payload_bits = link->protected_bits + link->uncoded_planes * symbols;
    if (strcmp(options->interleaver, BL_TWISTED) == 0) {
        bl_twist_table table;
        if (!fits_modcod || !is_terrestrial(modcod))
            return BL_REFUSE(error, "interleaver: dvbt2 needs a DVB-T2 modcod, with a code and a "
                                    "constellation of its sizes");
        BL_TRY(bl_catalogue_twist(modcod, arena, &table, error));
        return bl_interleaver_twisted(&table, link->information_bits, bits, symbols, arena,
                                      &link->interleaver, error);
    }
    BL_TRY_AT(bl_interleaver_create(options->interleaver, options->interleaver_seed, bits,
                                    link->coded_bits, arena, &link->interleaver, error),
              error, "interleaver");
    return link->matching.sent
               ? bl_interleaver_pick(link->interleaver, link->matching.sent, link->coded_bits,
                                     link->ldpc->n, arena, &link->interleaver, error)
               : BL_OK;
}

/* `is_interleaved` says whether the cell interleaver is on by default, where nothing is rotated. */
static bl_status add_layout(bool is_interleaved, bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_layout_options layout = link->options.layout;
    if (!link->rotation)
        layout.separation = BL_SEPARATION_NONE;
    if (layout.interleaving == BL_CELLS_AUTO)
        layout.interleaving =
            (layout.separation == BL_SEPARATION_NONE ? is_interleaved
                                                     : layout.separation == BL_SEPARATION_DVBT2)
                ? BL_CELLS_ON
                : BL_CELLS_OFF;
    if (layout.interleaving == BL_CELLS_BEFORE_ROTATION) {
        uint32_t *to;
        BL_TRY(bl_cell_permutation(link->interleaver->symbols, arena, &to, error));
        BL_TRY(
            bl_interleaver_move_symbols(link->interleaver, to, arena, &link->interleaver, error));
    }
    const bl_framing_options *const framing = &link->options.framing;
    if (layout.separation == BL_SEPARATION_CARRIERS &&
        (framing->ti_blocks || framing->frames * framing->slices > 1))
        return BL_REFUSE(error,
                         "separation: carriers takes no time or frame interleaver, and no slices");
    link->layout = NULL;
    if (layout.separation != BL_SEPARATION_NONE || layout.interleaving == BL_CELLS_ON)
        BL_TRY(bl_layout_create(&layout, link->rotation ? link->rotation->dimensions : 2,
                                link->symbols, arena, &link->layout, error));
    return bl_framing_create(framing, link->symbols, layout.interleaving == BL_CELLS_ON, arena,
                             &link->framing, error);
}

static bool has_gains(const bl_channel *channel)
{
    return channel->model->fades || channel->carriers.count || channel->options.erasure > 0;
}

static bl_status add_channel(bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const bool has_sets = link->rotation && options->layout.separation == BL_SEPARATION_CARRIERS;
    BL_TRY(bl_channel_load(&options->channel, arena, error));
    BL_TRY(bl_channel_create(
        &options->channel,
        (bl_channel_use){link->framing->reach, has_sets ? link->rotation->dimensions : 1}, arena,
        &link->channel, error));
    const bl_channel *const channel = &link->channel;
    if (options->carrier.is_on && has_gains(channel))
        return BL_REFUSE(error,
                         "pll: with fading, erasures or OFDM the receiver is given the phase");
    if (link->rotation && (options->carrier.is_on || channel->waveform))
        return BL_REFUSE(error, "rotation: is not modelled with an amplifier or a pll");
    BL_TRY(bl_loop_check(&options->carrier, link->constellation, error));
    const bool is_joint = options->carrier.is_on || options->predistorts || options->uses_centroids;
    if (is_joint && link->constellation->size > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "pll, predistortion and centroids take up to %zu points",
                         BL_MAX_UNSEPARABLE_POINTS);
    return BL_OK;
}

/* Up to 8 points, and on separate axes, the exact demapper is as quick as the grid. */
static bl_status settle_demapper(bl_link *link, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const bool can_interpolate = !link->rotation && !has_gains(&link->channel);
    if (options->demapper == BL_DEMAPPER_INTERPOLATED && !can_interpolate)
        return BL_REFUSE(error,
                         "demapper: interpolated takes no rotation, fading, erasures or OFDM");
    if (options->demapper == BL_DEMAPPER_AUTO && can_interpolate && link->ldpc &&
        options->decoder.kind == BL_DECODER_FAST && link->constellation->size > 8 &&
        !link->constellation->is_separable)
        options->demapper = BL_DEMAPPER_INTERPOLATED;
    if (options->demapper == BL_DEMAPPER_AUTO ||
        (options->demapper == BL_DEMAPPER_REDUCED && !link->rotation))
        options->demapper = BL_DEMAPPER_EXACT;
    return BL_OK;
}

bl_status bl_link_create(const bl_catalogue *catalogue, const bl_link_options *options,
                         bl_arena *arena, const bl_link **out, bl_error *error)
{
    bl_link *link;
    BL_NEW(link, 1, arena, error);
    link->options = *options;
    const bl_modcod *modcod = NULL;
    if (options->modcod)
        BL_TRY_AT(bl_catalogue_modcod(catalogue, options->modcod, &modcod, error), error, "modcod");
    BL_TRY(add_codes(catalogue, modcod, link, arena, error));
    BL_TRY(add_scrambler(link, arena, error));
    BL_TRY(add_constellation(catalogue, link, arena, error));
    BL_TRY(add_subsets(link, arena, error));
    BL_TRY(add_rotation(link, arena, error));
    BL_TRY(add_interleaver(catalogue, modcod, link, arena, error));
    BL_TRY(add_layout(is_terrestrial(modcod), link, arena, error));
    BL_TRY(add_channel(link, arena, error));
    BL_TRY(settle_demapper(link, error));
    *out = link;
    return BL_OK;
}

bl_status bl_link_without_codes(const bl_link *link, size_t symbols, bl_arena *arena,
                                const bl_link **out, bl_error *error)
{
    const size_t bits = link->constellation->bits;
    bl_link *plain;
    BL_NEW(plain, 1, arena, error);
    *plain = *link;
    plain->bch = NULL;
    plain->ldpc = NULL;
    plain->symbols = symbols;
    plain->subsets = NULL;
    plain->uncoded_planes = 0;
    plain->matching = (bl_rate_matching){0};
    plain->payload_bits = plain->protected_bits = plain->information_bits = plain->coded_bits =
        bits * symbols;
    plain->scrambler = NULL;
    if (link->ldpc && link->options.demapper == BL_DEMAPPER_INTERPOLATED)
        plain->options.demapper = BL_DEMAPPER_EXACT; /* whose rate is smooth in the points */
    const bool is_separated = link->options.layout.separation != BL_SEPARATION_NONE;
    plain->options.layout =
        (bl_layout_options){.separation = is_separated ? BL_SEPARATION_DVBT2 : BL_SEPARATION_NONE};
    plain->options.framing = (bl_framing_options){.fec_blocks = 1, .frames = 1, .slices = 1};
    plain->options.channel = bl_channel_without_memory(link->options.channel);
    *out = plain;
    BL_TRY(bl_interleaver_create("columns", 0, bits, bits * symbols, arena, &plain->interleaver,
                                 error));
    BL_TRY(add_layout(false, plain, arena, error));
    return add_channel(plain, arena, error);
}

bool bl_link_is_plain(const bl_link *link)
{
    return !link->channel.waveform && !link->options.carrier.is_on && !link->rotation;
}

double bl_link_needed_rate(const bl_link *link)
{
    const size_t coded_planes = link->constellation->bits - link->uncoded_planes;
    return (double)link->uncoded_planes +
           (double)(coded_planes * link->information_bits) / (double)link->coded_bits;
}

double bl_link_efficiency(const bl_link *link)
{
    return (double)link->payload_bits / (double)link->symbols;
}
