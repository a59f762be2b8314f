#include "link/link.h"

#include "codec/uncoded.h"

static bl_status check_parts(const bl_link_parts *parts, bl_error *error)
{
    const bl_modem_options *const modem = &parts->modem->options;
    const bl_channel_properties *const channel = &parts->channel->properties;
    const bl_tuning_options *const tuning = &parts->tuning;
    if (parts->codec->planes + modem->uncoded_planes != modem->points->bits)
        return BL_FAIL(error, "the codec does not fill the modem's planes");
    if (modem->uncoded_planes && !parts->codec->steps->write_decisions)
        return BL_REFUSE(error, "coded_bits: this code takes no uncoded bits beside it");
    if (modem->uncoded_planes && (modem->rotation || tuning->uses_centroids))
        return BL_REFUSE(error, BL_NO_UNCODED_BITS_HERE);
    if (modem->rounds && parts->codec->gives_no_priors)
        return BL_REFUSE(error, "demapper_rounds: are modelled for one code block, sent once");
    if (tuning->loop.is_on && channel->has_gains)
        return BL_REFUSE(error,
                         "pll: with fading, erasures or OFDM the receiver is given the phase");
    if (modem->rotation && (tuning->loop.is_on || channel->has_amplifier))
        return BL_REFUSE(error, "rotation: is not modelled with an amplifier or a pll");
    BL_TRY(bl_loop_check(&tuning->loop, modem->points, error));
    const bool is_joint = tuning->loop.is_on || tuning->predistorts || tuning->uses_centroids;
    if (is_joint && modem->points->size > BL_MAX_UNSEPARABLE_POINTS)
        return BL_REFUSE(error, "pll, predistortion and centroids take up to %zu points",
                         BL_MAX_UNSEPARABLE_POINTS);
    return BL_OK;
}

/* Decides where the symbols go and when they are sent, and fits the channel to that. */
static bl_status add_frame(const bl_link_parts *parts, bl_link *link, bl_arena *arena,
                           bl_error *error)
{
    const bl_rotation *const rotation = parts->modem->rotation;
    const size_t dimensions = rotation ? rotation->dimensions : 2;
    bl_layout_options layout = parts->layout;
    if (!rotation)
        layout.separation = BL_SEPARATION_NONE;
    const bool has_sets = layout.separation == BL_SEPARATION_CARRIERS;
    if (has_sets && (parts->framing.ti_blocks || parts->framing.frames * parts->framing.slices > 1))
        return BL_REFUSE(error,
                         "separation: carriers takes no time or frame interleaver, and no slices");
    BL_TRY(bl_layout_create(&layout, dimensions, link->symbols, arena, &link->layout, error));
    BL_TRY(bl_framing_create(&parts->framing, link->symbols,
                             link->layout->options.interleaving == BL_CELLS_ON, arena,
                             &link->framing, error));
    const bool mixes_cells =
        !link->layout->is_identity || parts->framing.ti_blocks || parts->framing.frames > 1;
    if (mixes_cells && link->codec->transmissions)
        return BL_REFUSE(error, "rv: a separation, or a cell, time or frame interleaver, would mix "
                                "the transmissions");
    const bl_channel_use use = {link->symbols, link->framing->reach, has_sets ? dimensions : 1};
    return bl_channel_fit(parts->channel, use, arena, &link->channel, error);
}

bl_status bl_link_compose(const bl_link_parts *parts, bl_arena *arena, const bl_link **out,
                          bl_error *error)
{
    BL_TRY(check_parts(parts, error));
    const bl_codec *const codec = parts->codec;
    bl_link *link;
    BL_NEW(link, 1, arena, error);
    *link = (bl_link){.codec = codec,
                      .modem = parts->modem,
                      .scrambler = parts->scrambler,
                      .tuning = parts->tuning,
                      .payload_bits = codec->payload_bits +
                                      parts->modem->options.uncoded_planes * codec->symbols,
                      .symbols = codec->symbols};
    *out = link;
    return add_frame(parts, link, arena, error);
}

/* On a channel without memory, every separation is as good as the plainest. */
bl_status bl_link_without_codes(const bl_link *link, size_t symbols, bl_arena *arena,
                                const bl_link **out, bl_error *error)
{
    const size_t bits = bl_link_points(link)->bits;
    const bool is_separated = link->layout->options.separation != BL_SEPARATION_NONE;
    const bl_channel channel = bl_channel_without_memory(link->channel);
    bl_link_parts parts = {.modem = link->modem,
                           .channel = &channel,
                           .layout.separation =
                               is_separated ? BL_SEPARATION_Q_DELAY : BL_SEPARATION_NONE,
                           .framing = BL_PLAIN_FRAMING,
                           .tuning = link->tuning};
    const bl_interleaver *columns;
    BL_TRY(bl_interleaver_create("columns", 0, bits, bits * symbols, arena, &columns, error));
    BL_TRY(bl_uncoded_create(bits * symbols, columns, arena, &parts.codec, error));
    if (link->codec->is_coded)
        BL_TRY(bl_modem_for_rates(link->modem, arena, &parts.modem, error));
    return bl_link_compose(&parts, arena, out, error);
}

bool bl_link_needs_tuning(const bl_link *link)
{
    return link->channel->properties.has_amplifier || link->tuning.loop.is_on;
}

bl_tuning bl_plain_tuning(const bl_link *link)
{
    return (bl_tuning){.sender = link->modem->mapper,
                       .receiver = link->modem->mapper,
                       .expected = bl_link_points(link),
                       .ibo_db = (double)NAN,
                       .obo_db = (double)NAN,
                       .gain_i = 1};
}

bool bl_link_is_plain(const bl_link *link)
{
    return !bl_link_needs_tuning(link) && !link->modem->rotation;
}

double bl_link_needed_rate(const bl_link *link)
{
    const bl_codec *const codec = link->codec;
    return (double)link->modem->options.uncoded_planes +
           (double)(codec->planes * codec->information_bits) / (double)codec->sent_bits;
}

double bl_link_efficiency(const bl_link *link)
{
    return (double)link->payload_bits / (double)link->symbols;
}
