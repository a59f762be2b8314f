/* A link composes three stages, a codec, a modem and a channel, and says how the modem's symbols
 * are laid out as the channel's cells. It is immutable, and threads share it; chain.h sends frames
 * through it. It knows its stages by their interfaces and properties: setup/ makes them from names.
 */
#ifndef BL_LINK_LINK_H
#define BL_LINK_LINK_H

#include "channel/channel.h"
#include "codec/codec.h"
#include "frame/framing.h"
#include "frame/layout.h"
#include "modem/modem.h"
#include "receiver/front_end.h"

/* The codec fills the planes of the modem that are not uncoded. */
typedef struct {
    const bl_codec *codec;
    const bl_modem *modem;
    const bl_channel *channel;
    const uint8_t *scrambler; /* a packed sequence that is added to the codec's payload; or NULL */
    bl_layout_options layout;
    bl_framing_options framing;
    bl_tuning_options tuning;
} bl_link_parts;

typedef struct {
    const bl_codec *codec;
    const bl_modem *modem;
    const bl_channel *channel; /* fitted to this link's frames */
    const uint8_t *scrambler;
    const bl_layout *layout;
    const bl_framing *framing;
    bl_tuning_options tuning;
    size_t payload_bits; /* the codec's, and then those of the uncoded planes */
    size_t symbols;      /* sent, padding and filler included */
} bl_link;

#define BL_NO_UNCODED_BITS_HERE \
    "coded_bits: uncoded bits are not modelled with rotation or centroids"

/* Refuses parts that are not modelled together. */
bl_status bl_link_compose(const bl_link_parts *parts, bl_arena *arena, const bl_link **out,
                          bl_error *error);

/* The same link for frames of `symbols` random labels, on the same channel without its memory. */
bl_status bl_link_without_codes(const bl_link *link, size_t symbols, bl_arena *arena,
                                const bl_link **out, bl_error *error);

static inline const bl_constellation *bl_link_points(const bl_link *link)
{
    return link->modem->options.points;
}

/* Must it be measured, with tuning/meter.h, before it is run at an SNR? */
bool bl_link_needs_tuning(const bl_link *link);

/* The tuning of a link that needs none. */
bl_tuning bl_plain_tuning(const bl_link *link);

/* Are gains, noise and the constellation all that there is between mapper and demapper? Formulas
 * then hold. */
bool bl_link_is_plain(const bl_link *link);

/* The bits per symbol that the channel must carry for the inner code, and the uncoded ones. */
double bl_link_needed_rate(const bl_link *link);

/* Payload bits per symbol sent, which is Es / Eb. */
double bl_link_efficiency(const bl_link *link);

#endif
