/* From what a user asks for, by name, to a link. */
#ifndef BL_SETUP_SETUP_H
#define BL_SETUP_SETUP_H

#include "link/link.h"
#include "standards/rotations.h"
#include "standards/standard.h"

#define BL_MAX_FRAME_BITS 1000000

/* The settings of a link. A name that is NULL comes from the MODCOD. A message about a field begins
 * with its setting's name. */
typedef struct {
    const char *modcod;
    bl_codec_options codec;
    bl_use scrambler;
    const char *constellation;
    bl_points_options points; /* with the coded bits of any constellation */
    bl_use pi2;               /* every other symbol is turned by 90 degrees */
    bl_rotation_options rotation;
    unsigned demapper;        /* its place in bl_demapper_names */
    uint64_t demapper_rounds; /* beyond the first */
    bl_layout_options layout;
    bl_framing_options framing;
    bl_channel_options channel;
    bl_tuning_options tuning;
} bl_link_request;

bool bl_request_is_coded(const bl_link_request *request);

/* Parts that stand in for those that a request names: files that were read once for many links, or
 * what an optimiser is trying. Each may be NULL. */
typedef struct {
    const bl_ldpc *ldpc;
    const bl_constellation *points;
    const bl_matrix *rotation;
    const bl_channel *channel;
} bl_loaded;

/* All that a link is made from. */
typedef struct {
    const bl_catalogue *catalogue;
    bl_link_request request;
    bl_loaded loaded;
} bl_link_inputs;

/* Unless NULL, `resolved` gets a request for the same link that names what was chosen: the code,
 * BCH, constellation, coded bits, interleaver, dimensions and demapper. */
bl_status bl_link_create(const bl_link_inputs *inputs, bl_arena *arena, const bl_link **out,
                         bl_link_request *resolved, bl_error *error);

#endif
