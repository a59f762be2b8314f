/* A link: every part of the chain, resolved from the user's choices. It is immutable, and threads
 * share it. */
#ifndef BL_LINK_LINK_H
#define BL_LINK_LINK_H

#include "channel/channel.h"
#include "codec/rate_matching.h"
#include "fec/decoder.h"
#include "frame/framing.h"
#include "frame/layout.h"
#include "modem/rotation.h"
#include "modem/subsets.h"
#include "receiver/phase_loop.h"
#include "standards/catalogue.h"

#define BL_MAX_FRAME_BITS 1000000

typedef enum { BL_USE_AUTO, BL_USE_ON, BL_USE_OFF } bl_use;

bl_names bl_use_names(void);

/* A part that is NULL comes from the MODCOD. Messages about a part begin with its name. */
typedef struct {
    const char *modcod;
    const char *code;    /* "none" for an uncoded link */
    const bl_ldpc *ldpc; /* that code, if it is already loaded */
    bl_code_options code_file;
    bl_rate_matching_options rate_matching;
    const char *constellation;
    bl_points_options shape;        /* with the coded bits of any constellation */
    const bl_constellation *points; /* that constellation, if it is already loaded */
    const char *interleaver;        /* "standard", or what bl_interleaver_create takes */
    uint64_t interleaver_seed;
    uint64_t frame_bits; /* of an uncoded link */
    bl_use bch, scrambler;
    bl_rotation_options rotation;
    bl_layout_options layout;
    bl_framing_options framing;
    bl_channel_options channel;
    bool predistorts, uses_centroids; /* with an amplifier */
    bl_loop_options carrier;
    bl_demapper_kind demapper;
    uint64_t demapper_rounds; /* beyond the first */
    bl_decoder_options decoder;
} bl_link_options;

typedef struct {
    bl_link_options options; /* with what came from the MODCOD, or by default, filled in */
    const bl_bch *bch;       /* NULL without one */
    const bl_ldpc *ldpc;     /* NULL if uncoded */
    bl_rate_matching matching;
    const bl_interleaver *interleaver; /* from the whole codeword to the coded planes */
    const bl_constellation *constellation;
    const bl_mapper *mapper;
    const bl_subsets *subsets;   /* NULL unless some bits of a symbol pass the code by */
    const uint8_t *scrambler;    /* the sequence, packed; or NULL */
    const bl_rotation *rotation; /* NULL without one */
    const bl_layout *layout;     /* NULL if each symbol is a cell, in order */
    const bl_framing *framing;
    bl_channel channel;
    size_t payload_bits;     /* all of them */
    size_t protected_bits;   /* those that go into the first encoder */
    size_t information_bits; /* into the LDPC encoder */
    size_t coded_bits;       /* out of it, and sent */
    size_t uncoded_planes;   /* the first bits of each label, which carry the rest of the payload */
    size_t symbols;          /* sent, padding and filler included */
} bl_link;

bool bl_link_is_coded(const bl_link_options *options);

bl_status bl_link_create(const bl_catalogue *catalogue, const bl_link_options *options,
                         bl_arena *arena, const bl_link **out, bl_error *error);

/* The same link for frames of `symbols` random labels, on the same channel without its memory. */
bl_status bl_link_without_codes(const bl_link *link, size_t symbols, bl_arena *arena,
                                const bl_link **out, bl_error *error);

/* Are gains, noise and the constellation all that there is between mapper and demapper? Formulas
 * then hold. */
bool bl_link_is_plain(const bl_link *link);

/* The bits per symbol that the channel must carry for the LDPC code, and the uncoded ones. */
double bl_link_needed_rate(const bl_link *link);

/* Payload bits per symbol sent, which is Es / Eb. */
double bl_link_efficiency(const bl_link *link);

#endif
