#include "standards/standard.h"

#include "codec/uncoded.h"
#include "frame/cell_interleaver.h"
#include "text/file.h"

#include <string.h>

extern const bl_standard bl_standard_dvbs2, bl_standard_dvbt2, bl_standard_atsc3, bl_standard_nr,
    bl_standard_wifi, bl_standard_ccsds;

/* The names of a standard's MODCODs and codes begin with its own. */
static const struct {
    const char *name;
    const bl_standard *standard;
    bool hides_files; /* a file without an extension is not read if its name begins so */
} standards[] = {
    {"dvbs2", &bl_standard_dvbs2, true},  {"dvbt2", &bl_standard_dvbt2, true},
    {"atsc3", &bl_standard_atsc3, false}, {"nr", &bl_standard_nr, false},
    {"wifi", &bl_standard_wifi, false},   {"ccsds", &bl_standard_ccsds, false},
};

const bl_names bl_use_names = BL_NAME_LIST("auto", "on", "off");

const bl_standard *bl_standard_of(const char *name)
{
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        if (bl_starts_with(name, standards[s].name))
            return standards[s].standard;
    return NULL;
}

static const bl_standard *owner_of_interleaver(const char *name)
{
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        if (bl_is_among(name, standards[s].standard->interleavers))
            return standards[s].standard;
    return NULL;
}

const bl_standard *bl_standard_for(const char *modcod, const bl_codec_options *options)
{
    const bl_standard *const of_interleaver = owner_of_interleaver(options->interleaver);
    const bl_standard *const of_code = options->code ? bl_standard_of(options->code) : NULL;
    const bl_standard *const of_modcod = modcod ? bl_standard_of(modcod) : NULL;
    if (of_code && of_code->rules_its_codes && !bl_is_code_file(options->code))
        return of_code;
    if (of_interleaver)
        return of_interleaver;
    return of_modcod ? of_modcod : standards[0].standard;
}

bool bl_is_code_file(const char *name)
{
    bool is_hidden = strcmp(name, "none") == 0;
    for (size_t s = 0; s < BL_COUNT(standards); s++)
        is_hidden |= standards[s].hides_files && bl_starts_with(name, standards[s].name) &&
                     !strchr(name, '/');
    return *bl_path_extension(name) || (!is_hidden && bl_file_exists(name));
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
