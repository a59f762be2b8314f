#include "link/link.h"

#include <string.h>

bl_names bl_bch_use_names(void)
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
    if (options->bch == BL_BCH_AUTO)
        options->bch = modcod && is_coded ? BL_BCH_ON : BL_BCH_OFF;
    if (!is_coded) {
        link->payload_bits = link->information_bits = link->coded_bits = options->frame_bits;
        return options->bch == BL_BCH_ON ? BL_REFUSE(error, "bch: needs an LDPC code") : BL_OK;
    }
    BL_TRY_AT(bl_catalogue_code(catalogue, options->code, arena, &link->ldpc,
                                options->bch == BL_BCH_ON ? &link->bch : NULL, error),
              error, "code");
    link->payload_bits = link->bch ? link->bch->k : link->ldpc->k;
    link->information_bits = link->ldpc->k;
    link->coded_bits = link->ldpc->n;
    return bl_decoder_check(&options->decoder, error);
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
        BL_TRY_AT(bl_catalogue_constellation(catalogue, options->constellation, arena,
                                             &link->constellation, error),
                  error, "constellation");
    return bl_mapper_create(link->constellation, arena, &link->mapper, error);
}

/* A MODCOD's interleaver and filler stay while the symbol keeps its size. Otherwise DVB-S2's rule
 * holds: no interleaver up to QPSK, and above it the columns in order. */
static bl_status add_interleaver(const bl_catalogue *catalogue, const bl_modcod *modcod,
                                 bl_link *link, bl_arena *arena, bl_error *error)
{
    bl_link_options *const options = &link->options;
    const size_t bits = link->constellation->bits;
    const bl_constellation *preset = NULL;
    if (modcod)
        BL_TRY(bl_catalogue_constellation(catalogue, modcod->name, arena, &preset, error));
    const bool fits_modcod = preset && preset->bits == bits;
    if (strcmp(options->interleaver, "standard") == 0)
        options->interleaver = fits_modcod ? modcod->interleaver : bits > 2 ? "columns" : "none";

    const size_t symbols = bl_round_up(link->coded_bits, bits) / bits;
    link->symbols = symbols + (fits_modcod && link->ldpc ? modcod->filler_symbols : 0);
    BL_TRY_AT(bl_interleaver_create(options->interleaver, options->interleaver_seed, bits, symbols,
                                    arena, &link->interleaver, error),
              error, "interleaver");
    return BL_OK;
}

static bl_status add_channel(bl_link *link, bl_arena *arena, bl_error *error)
{
    const bl_link_options *const options = &link->options;
    BL_TRY(bl_channel_create(&options->channel, arena, &link->channel, error));
    if (options->carrier.is_on && link->channel.model->fades)
        return BL_REFUSE(error, "pll: on a fading channel the receiver is given the phase");
    const bool is_joint = options->carrier.is_on || options->predistorts || options->uses_centroids;
    if (is_joint && link->constellation->size > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "pll, predistortion and centroids take up to %zu points",
                         BL_MAX_UNSEPARABLE_POINTS);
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
    BL_TRY(add_constellation(catalogue, link, arena, error));
    BL_TRY(add_interleaver(catalogue, modcod, link, arena, error));
    BL_TRY(add_channel(link, arena, error));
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
    plain->payload_bits = plain->information_bits = plain->coded_bits = bits * symbols;
    *out = plain;
    return bl_interleaver_create("columns", 0, bits, symbols, arena, &plain->interleaver, error);
}

double bl_link_code_rate(const bl_link *link)
{
    return (double)link->information_bits / (double)link->coded_bits;
}

double bl_link_efficiency(const bl_link *link)
{
    return (double)link->payload_bits / (double)link->symbols;
}
