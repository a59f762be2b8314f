#include "standards/standard.h"

#include "codec/uncoded.h"
#include "frame/cell_interleaver.h"
#include "text/file.h"

#include <string.h>

extern const bl_standard bl_standard_dvbs2, bl_standard_dvbt2;

/* The names of a standard's MODCODs and codes begin with its own. */
static const struct {
    const char *name;
    const bl_standard *standard;
} standards[] = {
    {"dvbs2", &bl_standard_dvbs2},
    {"dvbt2", &bl_standard_dvbt2},
};

const bl_names bl_use_names = BL_NAME_LIST("auto", "on", "off");

static const bl_standard *owner_of(const char *name)
{
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        if (bl_starts_with(name, standards[s].name))
            return standards[s].standard;
    return NULL;
}

const bl_standard *bl_standard_for(const bl_modcod *modcod, const char *interleaver)
{
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        if (bl_is_among(interleaver, standards[s].standard->interleavers))
            return standards[s].standard;
    return modcod ? owner_of(modcod->name) : standards[0].standard;
}

bool bl_is_code_file(const char *name)
{
    const bool looks_built_in = owner_of(name) && !strchr(name, '/');
    return *bl_path_extension(name) ||
           (!looks_built_in && strcmp(name, "none") != 0 && bl_file_exists(name));
}

bl_status bl_assemble_inner_code(const bl_codec_request *request, bl_arena *arena,
                                 bl_block_parts *parts, bl_error *error)
{
    const bl_codec_options *const options = &request->options;
    *parts = (bl_block_parts){.ldpc = request->ldpc,
                              .decoder = options->decoder,
                              .packet_bits = options->packet_bits,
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
