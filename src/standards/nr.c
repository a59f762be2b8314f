/* The shared channel of 5G NR (TS 38.212, clauses 5.4.2 and 7.2): CRCs, code blocks, selection from
 * a circular buffer, a bit interleaver of columns, and redundancy versions that are combined. */
#include "codec/harq.h"
#include "codec/segments.h"
#include "standards/dvbs2.h"
#include "standards/nr_blocks.h"

#include <math.h>
#include <string.h>

/* The first columns of the codeword, which are not in the buffer. */
#define PUNCTURED_COLUMNS ((size_t)2)

/* In all the transmissions together. */
#define MOST_SENT_BITS ((size_t)1 << 24)

typedef struct {
    const bl_codec_request *request;
    bl_codec_options *resolved;
    bl_nr_blocks blocks;
    size_t buffer_bits; /* Ncb */
    size_t versions[BL_MAX_TRANSMISSIONS], transmissions;
    const bl_crc *crc_of_all, *crc_of_each; /* NULL without CRCs; the same with one block */
} transport_block;

static bl_status choose_points(const bl_codec_options *options, const char **name, bl_error *error)
{
    static const char *const by_half_bits[] = {"nr-qpsk", "nr-qam16", "nr-qam64", "nr-qam256",
                                               "nr-qam1024"};
    bl_nr_mcs mcs;
    if (isnan(options->transport.mcs))
        return BL_OK;
    BL_TRY(bl_nr_find_mcs(options->transport.mcs_table, options->transport.mcs, &mcs, error));
    *name = by_half_bits[mcs.bits / 2 - 1];
    return BL_OK;
}

/* The payload is that of the MCS, and the cells are those of the resource blocks, whatever the
 * constellation. */
static bl_status take_sizes_from_mcs(size_t planes, bl_transport_options *sizes, bl_error *error)
{
    const bl_nr_allocation allocation = {sizes->resource_blocks, sizes->data_cells, sizes->layers};
    bl_nr_mcs mcs;
    size_t payload_bits;
    if (allocation.resource_blocks == 0)
        return BL_REFUSE(error, "mcs: needs resource_blocks");
    BL_TRY(bl_nr_find_mcs(sizes->mcs_table, sizes->mcs, &mcs, error));
    BL_TRY(bl_nr_payload_bits(mcs, allocation, &payload_bits, error));
    const size_t sent_bits =
        allocation.resource_blocks * allocation.data_cells * allocation.layers * planes;
    if (sizes->payload_bits && sizes->payload_bits != payload_bits)
        return BL_REFUSE(error, "payload_bits: the mcs gives %zu; choose one", payload_bits);
    if (sizes->sent_bits && sizes->sent_bits != sent_bits)
        return BL_REFUSE(error, "sent_bits: the resource_blocks give %zu; choose one", sent_bits);
    if (!isnan(sizes->target_rate) && sizes->target_rate != mcs.rate)
        return BL_REFUSE(error, "target_rate: the mcs gives %g/1024; choose one", 1024 * mcs.rate);
    sizes->payload_bits = payload_bits;
    sizes->sent_bits = sent_bits;
    sizes->target_rate = mcs.rate;
    return BL_OK;
}

static bl_status find_sizes(transport_block *tb, bl_error *error)
{
    bl_transport_options *const sizes = &tb->resolved->transport;
    const size_t unit = tb->request->planes * sizes->layers;
    if (!isnan(sizes->mcs))
        BL_TRY(take_sizes_from_mcs(tb->request->planes, sizes, error));
    if (sizes->payload_bits == 0 || sizes->sent_bits == 0)
        return BL_REFUSE(
            error, "code: nr needs payload_bits and sent_bits, or an mcs and resource_blocks");
    const double rate = isnan(sizes->target_rate)
                            ? (double)sizes->payload_bits / (double)sizes->sent_bits
                            : sizes->target_rate;
    BL_TRY(bl_nr_segment(sizes->payload_bits, rate, tb->resolved->crc != BL_USE_OFF, &tb->blocks,
                         error));
    if (sizes->sent_bits % unit != 0)
        return BL_REFUSE(error, "sent_bits: %zu do not fill symbols of %zu bits on %zu layer%s",
                         (size_t)sizes->sent_bits, tb->request->planes, (size_t)sizes->layers,
                         sizes->layers > 1 ? "s" : "");
    if (sizes->sent_bits / unit < tb->blocks.count)
        return BL_REFUSE(error, "sent_bits: %zu leave some of the %zu code blocks without a symbol",
                         (size_t)sizes->sent_bits, tb->blocks.count);

    const bl_nr_graph graph = tb->blocks.graph;
    const size_t whole = (graph.columns - PUNCTURED_COLUMNS) * graph.z;
    const size_t least = (graph.information_columns - PUNCTURED_COLUMNS) * graph.z + 1;
    tb->buffer_bits = sizes->buffer_bits ? BL_MIN(sizes->buffer_bits, whole) : whole;
    if (tb->buffer_bits < least)
        return BL_REFUSE(error, "buffer_bits: fewer than %zu hold no parity bit", least);
    return BL_OK;
}

static bl_status read_versions(transport_block *tb, bl_error *error)
{
    const char *const list = tb->resolved->transport.redundancy_versions;
    for (const char *at = list;; at += 1 + strspn(at + 1, ", ")) {
        if (*at == '\0' && tb->transmissions > 0)
            break;
        if (*at < '0' || *at > '3' || !strchr(", ", at[1]) ||
            tb->transmissions == BL_MAX_TRANSMISSIONS)
            return BL_REFUSE(error, "rv: '%.40s' is not a list of up to %d of 0, 1, 2 and 3", list,
                             BL_MAX_TRANSMISSIONS);
        tb->versions[tb->transmissions++] = (size_t)(*at - '0');
    }
    if (tb->transmissions * tb->resolved->transport.sent_bits > MOST_SENT_BITS)
        return BL_REFUSE(error, "rv: the transmissions have more than %zu bits in all",
                         MOST_SENT_BITS);
    return BL_OK;
}

/* Clause 5.4.2.1: walks round the buffer from the version's start, and passes over the fillers. The
 * positions are in the whole codeword. */
static void select_bits(const transport_block *tb, size_t version, size_t count,
                        uint32_t *positions)
{
    static const size_t start_columns[2][4] = {{0, 17, 33, 56}, {0, 13, 25, 43}};
    const bl_nr_graph graph = tb->blocks.graph;
    const size_t z = graph.z, whole = (graph.columns - PUNCTURED_COLUMNS) * z;
    size_t at = start_columns[graph.number - 1][version] * tb->buffer_bits / whole * z;
    for (size_t taken = 0; taken < count; at = (at + 1) % tb->buffer_bits) {
        const size_t position = at + PUNCTURED_COLUMNS * z;
        if (position < tb->blocks.bits || position >= graph.information_columns * z)
            positions[taken++] = (uint32_t)position;
    }
}

/* The code has only the rows that have received something. */
static bl_status add_inner_code(const transport_block *tb, size_t transmissions, size_t bits,
                                bl_arena *arena, bl_block_parts *parts, bl_error *error)
{
    const bl_nr_graph graph = tb->blocks.graph;
    const size_t z = graph.z, count = transmissions * bits;
    const size_t filler_count = graph.information_columns * z - tb->blocks.bits;
    bool is_sent[BL_NR_MOST_COLUMNS] = {false};
    size_t places[BL_NR_MOST_COLUMNS];
    uint32_t *sent, *fillers;
    BL_NEW(sent, count, arena, error);
    BL_NEW(fillers, filler_count, arena, error);
    for (size_t t = 0; t < transmissions; t++)
        select_bits(tb, tb->versions[t], bits, sent + t * bits);
    for (size_t n = 0; n < count; n++)
        is_sent[sent[n] / z] = true;
    BL_TRY(bl_nr_create_code(graph, is_sent, arena, places, &parts->ldpc, error));
    for (size_t n = 0; n < count; n++)
        sent[n] = (uint32_t)(places[sent[n] / z] * z + sent[n] % z);
    for (size_t n = 0; n < filler_count; n++)
        fillers[n] = (uint32_t)(tb->blocks.bits + n);
    parts->matching = (bl_rate_matching){.sent = sent,
                                         .shortened = fillers,
                                         .information_count = tb->blocks.bits,
                                         .sent_count = count,
                                         .shortened_count = filler_count};
    return BL_OK;
}

/* The codec of one code block's first transmissions, which have so many bits each. */
static bl_status create_block(const transport_block *tb, size_t transmissions, size_t bits,
                              bl_arena *arena, const bl_codec **out, bl_error *error)
{
    const bl_codec_request *const request = tb->request;
    bl_block_parts parts = {.crc = tb->crc_of_each,
                            .decoder = request->options.decoder,
                            .packet_bits = tb->blocks.count == 1 ? request->options.packet_bits : 0,
                            .refuses_zeros = true,
                            .decides_parity = request->has_uncoded_planes};
    BL_TRY(add_inner_code(tb, transmissions, bits, arena, &parts, error));
    BL_TRY_AT(bl_interleaver_create(tb->resolved->interleaver, request->options.interleaver_seed,
                                    request->planes, bits, arena, &parts.interleaver, error),
              error, "interleaver");
    BL_TRY(
        bl_interleaver_in_turn(parts.interleaver, transmissions, arena, &parts.interleaver, error));
    return bl_assemble_codec(request, parts, arena, out, error);
}

/* The codec of all the blocks' first transmissions. Where the symbols do not divide evenly, the
 * last blocks get one more on each layer. */
static bl_status create_attempt(const transport_block *tb, size_t transmissions, bl_arena *arena,
                                const bl_codec **out, bl_error *error)
{
    const bl_transport_options *const sizes = &tb->resolved->transport;
    const size_t unit = tb->request->planes * sizes->layers, units = sizes->sent_bits / unit;
    const size_t count = tb->blocks.count, longer = units % count, bits = units / count * unit;
    BL_TRY(create_block(tb, transmissions, bits, arena, out, error));
    if (count == 1)
        return BL_OK;
    bl_segments_parts parts = {tb->crc_of_all,
                               {*out, *out},
                               {count - longer, longer},
                               transmissions,
                               tb->request->options.packet_bits};
    if (longer)
        BL_TRY(create_block(tb, transmissions, bits + unit, arena, &parts.codecs[1], error));
    return bl_segments_create(&parts, arena, out, error);
}

static bl_status check_options(const transport_block *tb, bl_error *error)
{
    const bl_codec_options *const options = &tb->request->options;
    const bl_rate_matching_options *const matching = &options->rate_matching;
    if (options->bch == BL_USE_ON)
        return BL_REFUSE(error, "bch: nr has no BCH code");
    if (matching->puncture || matching->shorten || matching->repetition)
        return BL_REFUSE(error, "%s: nr matches its own rate, to sent_bits",
                         matching->puncture  ? "puncture"
                         : matching->shorten ? "shorten"
                                             : "repetition");
    if (tb->request->shuffles_symbols && tb->blocks.count * tb->transmissions > 1)
        return BL_REFUSE(error,
                         "cell_interleaver: before-rotation is for one code block, sent once");
    return BL_OK;
}

static bl_status create_codec(const bl_codec_request *request, bl_arena *arena,
                              const bl_codec **out, bl_codec_options *resolved, bl_error *error)
{
    transport_block tb = {request, .resolved = resolved};
    size_t index;
    BL_TRY_AT(bl_names_find(bl_catalogue_code_names(request->catalogue), "code",
                            request->options.code, &index, error),
              error, "code");
    BL_TRY(find_sizes(&tb, error));
    BL_TRY(read_versions(&tb, error));
    BL_TRY(check_options(&tb, error));
    resolved->bch = BL_USE_OFF;
    if (strcmp(resolved->interleaver, "standard") == 0)
        resolved->interleaver = "columns";
    if (resolved->crc != BL_USE_OFF) {
        BL_TRY(bl_crc_create(tb.blocks.of_all, arena, &tb.crc_of_all, error));
        tb.crc_of_each = tb.crc_of_all;
    }
    if (tb.blocks.count > 1)
        BL_TRY(bl_crc_create(tb.blocks.of_each, arena, &tb.crc_of_each, error));

    const bl_codec *attempts[BL_MAX_TRANSMISSIONS];
    if (tb.transmissions == 1)
        return create_attempt(&tb, 1, arena, out, error);
    for (size_t t = 0; t < tb.transmissions; t++)
        BL_TRY(create_attempt(&tb, t + 1, arena, &attempts[t], error));
    return bl_harq_create(attempts, tb.transmissions, arena, out, error);
}

static bl_status create_code(const char *name, bl_arena *arena, const bl_ldpc **out,
                             bl_error *error)
{
    (void)arena, (void)out;
    return BL_REFUSE(error, "%s takes its size from a payload, and serves only its own chain",
                     name);
}

const bl_standard bl_standard_nr = {
    .create_codec = create_codec,
    .create_scrambler = bl_dvb_scrambler,
    .create_code = create_code,
    .choose_points = choose_points,
    .interleavers = "",
    .rules_its_codes = true,
    .has_crc = true,
    .has_transport_blocks = true,
};
