/* Where in a frame each bit of an LDPC codec's graph is sent. */
#ifndef BL_CODEC_PLACES_H
#define BL_CODEC_PLACES_H

#include "codec/codec.h"
#include "fec/graph.h"

/* The places of bits that are not sent. */
#define BL_PUNCTURED UINT32_MAX
#define BL_SHORTENED (UINT32_MAX - 1)

/* Bits have their numbers in the graph. */
typedef struct {
    uint32_t *in_planes; /* b bl_plane_stride + s, for label bit b of symbol s */
    uint8_t *is_information;
} bl_bit_places;

/* Is a frame one LDPC block, of which no bit is sent twice? */
bool bl_has_bit_places(const bl_codec *codec);

bl_status bl_bit_places_create(const bl_codec *codec, const bl_graph *graph, bl_arena *arena,
                               bl_bit_places *places, bl_error *error);

#endif
