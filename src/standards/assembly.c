#include "standards/assembly.h"

#include "codec/uncoded.h"
#include "frame/cell_interleaver.h"

#include <string.h>

bl_status bl_assemble_inner_code(const bl_codec_request *request, bl_arena *arena,
                                 bl_block_parts *parts, bl_error *error)
{
    const bl_codec_options *const options = &request->options;
    *parts = (bl_block_parts){.ldpc = request->ldpc,
                              .decoder = options->decoder,
                              .decides_parity = request->has_uncoded_planes};
    if (strcmp(options->code, "none") == 0)
        return BL_OK;
    if (!parts->ldpc)
        BL_TRY_AT(bl_catalogue_code(request->catalogue, options->code, &options->code_file, arena,
                                    &parts->ldpc, error),
                  error, "code");
    return bl_rate_matching_create(parts->ldpc, &options->rate_matching, arena, &parts->matching,
                                   error);
}

bl_status bl_assemble_interleaver(const bl_codec_request *request, const char *name,
                                  bl_arena *arena, bl_block_parts *parts, bl_error *error)
{
    const size_t length = parts->ldpc ? parts->matching.sent_count : request->options.frame_bits;
    BL_TRY_AT(bl_interleaver_create(name, request->options.interleaver_seed, request->planes,
                                    length, arena, &parts->interleaver, error),
              error, "interleaver");
    return BL_OK;
}

/* Puncturing, the interleaver and the shuffle become one table, so bits are moved only once. */
bl_status bl_assemble_codec(const bl_codec_request *request, bl_block_parts parts, bl_arena *arena,
                            const bl_codec **out, bl_error *error)
{
    if (parts.ldpc && parts.matching.sent)
        BL_TRY(bl_interleaver_pick(parts.interleaver, parts.matching.sent,
                                   parts.matching.sent_count, parts.ldpc->n, arena,
                                   &parts.interleaver, error));
    if (request->shuffles_symbols) {
        uint32_t *to;
        BL_TRY(bl_cell_permutation(parts.interleaver->symbols, arena, &to, error));
        BL_TRY(
            bl_interleaver_move_symbols(parts.interleaver, to, arena, &parts.interleaver, error));
    }
    return parts.ldpc ? bl_block_create(&parts, arena, out, error)
                      : bl_uncoded_create(request->options.frame_bits, parts.interleaver, arena,
                                          out, error);
}
