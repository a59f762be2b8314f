#include "codec/places.h"

bool bl_has_bit_places(const bl_codec *codec)
{
    return codec->ldpc && codec->matching && codec->interleaver && !codec->interleaver->has_repeats;
}

bl_status bl_bit_places_create(const bl_codec *codec, const bl_graph *graph, bl_arena *arena,
                               bl_bit_places *places, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    const bl_rate_matching *const matching = codec->matching;
    uint32_t *bit_at;
    BL_NEW(bit_at, graph->bits, &scratch, error);
    BL_NEW(places->in_planes, graph->bits, arena, error);
    BL_NEW(places->is_information, graph->bits, arena, error);
    for (uint32_t bit = 0; bit < graph->bits; bit++) {
        bit_at[graph->position[bit]] = bit;
        places->in_planes[bit] = BL_PUNCTURED;
    }
    for (size_t b = 0; b < codec->planes; b++) {
        for (size_t s = 0; s < codec->interleaver->symbols; s++) {
            const size_t position = bl_interleaver_source(codec->interleaver, b, s);
            if (position < graph->bits)
                places->in_planes[bit_at[position]] = (uint32_t)(b * bl_plane_stride(codec) + s);
        }
    }
    for (size_t n = 0; n < matching->shortened_count; n++)
        places->in_planes[bit_at[matching->shortened[n]]] = BL_SHORTENED;
    for (size_t n = 0; n < matching->information_count; n++)
        places->is_information[bit_at[matching->information ? matching->information[n] : n]] = 1;
    return BL_OK;
}
