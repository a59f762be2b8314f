#include "setup/setup.h"

#include "points/named.h"

#include <string.h>

/* A link on its way from a request to its parts. It starts with those that are loaded. */
typedef struct {
    const bl_link_inputs *inputs;
    const bl_modcod *modcod; /* or NULL */
    const bl_standard *standard;
    bl_link_request resolved;
    bl_modem_options modem;
    bl_link_parts parts;
} builder;

bool bl_request_is_coded(const bl_link_request *request)
{
    return request->codec.code ? strcmp(request->codec.code, "none") != 0 : request->modcod != NULL;
}

static bl_status find_points(builder *b, bl_arena *arena, bl_error *error)
{
    bl_link_request *const resolved = &b->resolved;
    if (!resolved->constellation)
        resolved->constellation = resolved->modcod;
    if (!resolved->constellation && b->standard->choose_points)
        BL_TRY(b->standard->choose_points(&resolved->codec, &resolved->constellation, error));
    if (!resolved->constellation)
        return BL_REFUSE(error, "give a modcod or a constellation");
    if (b->modem.points)
        return BL_OK;
    return bl_catalogue_constellation(b->inputs->catalogue, resolved->constellation,
                                      &resolved->points, arena, &b->modem.points, error);
}

static bl_status find_uncoded_planes(builder *b, bl_error *error)
{
    bl_cross_options *const cross = &b->resolved.points.cross;
    const size_t bits = b->modem.points->bits;
    if (bl_is_cross(b->resolved.constellation))
        cross->coded_bits = bl_cross_coded_bits(bits, *cross);
    if (!bl_request_is_coded(&b->resolved) || cross->coded_bits == 0)
        return BL_OK;
    if (cross->coded_bits > bits)
        return BL_REFUSE(error, "coded_bits: a symbol has only %zu bits", bits);
    b->modem.uncoded_planes = bits - cross->coded_bits;
    if (b->modem.uncoded_planes && bl_rotation_is_on(&b->resolved.rotation))
        return BL_REFUSE(error, BL_NO_UNCODED_BITS_HERE);
    return BL_OK;
}

static bl_status find_rotation(builder *b, bl_arena *arena, bl_error *error)
{
    if (!b->modem.rotation)
        BL_TRY(bl_rotation_load(&b->resolved.rotation, b->modem.points, arena, &b->modem.rotation,
                                error));
    if (b->modem.rotation)
        b->resolved.rotation.dimensions = b->modem.rotation->dimensions;
    return BL_OK;
}

static bl_status add_codec(builder *b, bl_arena *arena, bl_error *error)
{
    bl_codec_options *const options = &b->resolved.codec;
    const bl_catalogue *const catalogue = b->inputs->catalogue;
    const bl_constellation *usual = NULL;
    if (!options->code)
        options->code = b->modcod ? b->modcod->code : "none";
    if (b->modcod)
        BL_TRY(bl_catalogue_constellation(catalogue, b->modcod->name, NULL, arena, &usual, error));
    const bl_codec_request request = {
        .catalogue = catalogue,
        .modcod = b->modcod,
        .options = *options,
        .ldpc = b->inputs->loaded.ldpc,
        .planes = b->modem.points->bits - b->modem.uncoded_planes,
        .has_uncoded_planes = b->modem.uncoded_planes > 0,
        .fits_modcod =
            usual && usual->bits == b->modem.points->bits && b->modem.uncoded_planes == 0,
        .shuffles_symbols = b->resolved.layout.interleaving == BL_CELLS_BEFORE_ROTATION};
    return b->standard->create_codec(&request, arena, &b->parts.codec, options, error);
}

/* Is the constellation pi/2-BPSK, or a MODCOD's that is? */
static bool names_pi2_bpsk(const builder *b)
{
    const bl_catalogue *const catalogue = b->inputs->catalogue;
    const char *name = b->resolved.constellation;
    size_t index;
    if (bl_names_contain(bl_catalogue_modcod_names(catalogue), name, &index))
        name = catalogue->modcods[index].constellation;
    return strcmp(name, BL_PI2_BPSK) == 0;
}

static bl_status add_modem(builder *b, bl_arena *arena, bl_error *error)
{
    if (b->resolved.pi2 == BL_USE_AUTO && names_pi2_bpsk(b))
        b->resolved.pi2 = BL_USE_ON;
    b->modem.turns_odd_cells = b->resolved.pi2 == BL_USE_ON;
    b->modem.demapper = b->resolved.demapper;
    b->modem.rounds = b->parts.codec->is_coded ? b->resolved.demapper_rounds : 0;
    b->modem.has_gains = b->parts.channel->properties.has_gains;
    b->modem.is_read_coarsely = b->parts.codec->reads_coarsely;
    BL_TRY(bl_modem_create(&b->modem, arena, &b->parts.modem, error));
    b->resolved.demapper = b->parts.modem->chosen;
    return BL_OK;
}

/* By default it is on under an OFDM waveform. */
static bl_status add_scrambler(builder *b, bl_arena *arena, bl_error *error)
{
    const bl_use use = b->resolved.scrambler;
    if (use == BL_USE_OFF ||
        (use == BL_USE_AUTO && !b->parts.channel->properties.has_ofdm_waveform))
        return BL_OK;
    return b->standard->create_scrambler(b->parts.codec->payload_bits, arena, &b->parts.scrambler,
                                         error);
}

/* Where components are separated, the separation decides on the cell interleaver, not the standard.
 */
static bl_layout_options layout_of(const builder *b)
{
    bl_layout_options layout = b->resolved.layout;
    const bool is_separated = b->modem.rotation && layout.separation != BL_SEPARATION_NONE;
    if (layout.interleaving == BL_CELLS_AUTO && !is_separated && b->standard->interleaves_cells)
        layout.interleaving = BL_CELLS_ON;
    return layout;
}

bl_status bl_link_create(const bl_link_inputs *inputs, bl_arena *arena, const bl_link **out,
                         bl_link_request *resolved, bl_error *error)
{
    const bl_link_request *const request = &inputs->request;
    builder b = {inputs, .resolved = *request,
                 .modem = {inputs->loaded.points, .rotation = inputs->loaded.rotation},
                 .parts = {.channel = inputs->loaded.channel,
                           .framing = request->framing,
                           .tuning = request->tuning}};
    if (request->modcod)
        BL_TRY_AT(bl_catalogue_modcod(inputs->catalogue, request->modcod, &b.modcod, error), error,
                  "modcod");
    b.standard = bl_standard_for(request->modcod, &request->codec);
    BL_TRY(find_points(&b, arena, error));
    BL_TRY(find_uncoded_planes(&b, error));
    BL_TRY(find_rotation(&b, arena, error));
    BL_TRY(add_codec(&b, arena, error));
    if (!b.parts.channel)
        BL_TRY(bl_channel_create(bl_channel_kind_at(request->channel.kind), &request->channel,
                                 arena, &b.parts.channel, error));
    BL_TRY(add_modem(&b, arena, error));
    BL_TRY(add_scrambler(&b, arena, error));
    b.parts.layout = layout_of(&b);
    BL_TRY(bl_link_compose(&b.parts, arena, out, error));
    if (resolved)
        *resolved = b.resolved;
    return BL_OK;
}
