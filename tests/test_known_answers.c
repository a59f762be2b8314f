/* Every MODCOD's transmitter against GNU Radio's, stage by stage. */
#include "core/bits.h"
#include "link/transmit.h"
#include "tests/support.h"

/* zlib's CRC-32. Bits and labels go in one per byte. */
static unsigned long crc32(const uint8_t *bytes, size_t count)
{
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < count; i++) {
        crc ^= bytes[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320U : 0);
    }
    return ~crc;
}

static unsigned long index_crc(const uint32_t *indices, size_t count)
{
    return crc32((const uint8_t *)indices, 4 * count);
}

/* The top bit of a 32-bit xorshift generator, packed. */
static uint8_t *payload_of(size_t count)
{
    uint8_t *bits = NEW(uint8_t, count), *packed = NEW(uint8_t, count / 8 + 1);
    uint32_t x = 0x12345678;
    for (size_t i = 0; i < count; i++) {
        x ^= x << 13;
        x ^= x >> 17;
        x ^= x << 5;
        bits[i] = x >> 31;
    }
    bl_bits_pack(bits, count, packed);
    return packed;
}

static bl_chain transmitter_of(bl_link_options options, bl_simd tier)
{
    const bl_link *link;
    bl_chain chain;
    OK(bl_link_create(catalogue(), &options, &arena, &link, &error));
    OK(bl_transmitter_create(link, tier, &arena, &chain, &error));
    return chain;
}

static void check_cell(const bl_cells *cells, size_t s, const char *const *fields)
{
    NEAR(cells->i[s], strtod(fields[0], NULL), 3e-6);
    NEAR(cells->q[s], strtod(fields[1], NULL), 3e-6);
}

static void check_mapper(const bl_row *row, bl_link_options options, bl_simd tier)
{
    options.layout.stops_at_mapper = true;
    bl_chain chain = transmitter_of(options, tier);
    const bl_link *link = chain.link;
    assert_int_equal(link->payload_bits, strtoul(row->fields[1], NULL, 10));
    memcpy(chain.packed, payload_of(link->payload_bits), link->payload_bits / 8);
    bl_chain_transmit(&chain);

    uint8_t *labels = NEW(uint8_t, link->symbols);
    for (size_t s = 0; s < link->symbols; s++)
        for (size_t b = 0; b < link->constellation->bits; b++)
            labels[s] = labels[s] << 1 | chain.label_planes[b * chain.cells.stride + s];
    const unsigned long sums[] = {
        crc32(chain.codeword, link->payload_bits), crc32(chain.codeword, link->information_bits),
        crc32(chain.codeword, link->coded_bits), crc32(labels, link->symbols)};
    for (size_t stage = 0; stage < 4; stage++)
        if (sums[stage] != strtoul(row->fields[2 + stage], NULL, 16))
            FAIL("%s on %s differs at stage %zu", options.modcod, bl_simd_name(tier), stage);
    for (size_t s = 0; s < 8; s++)
        check_cell(&chain.cells, s, row->fields + 6 + 2 * s);
    for (size_t s = 0; s < link->symbols && !link->rotation; s++) {
        NEAR(chain.cells.i[s], link->constellation->i[labels[s]], 1e-6);
        NEAR(chain.cells.q[s], link->constellation->q[labels[s]], 1e-6);
    }
}

/* Where cell d of block r of two is after the time interleaver. */
static size_t after_time_interleaver(size_t r, size_t d, size_t cells)
{
    const size_t rows = cells / 5, at = r * cells + d;
    if (rows == 0)
        FAIL("a block has no cells");
    return at % rows * 10 + at / rows;
}

static void check_frame(void *context, const bl_cells *frame)
{
    const bl_row *row = context;
    for (size_t n = 0; n < 16; n++)
        check_cell(frame, after_time_interleaver(n / 8, n % 8, frame->count / 2),
                   row->fields + 26 + 2 * n);
}

static void check_interleavers(bl_row *row, bl_link_options options)
{
    options.framing.fec_blocks = 2;
    options.framing.ti_blocks = 1;
    const bl_chain chain = transmitter_of(options, bl_simd_best());
    const size_t cells = chain.link->symbols, bytes = chain.link->payload_bits / 4;
    uint32_t *source = NEW(uint32_t, 2 * cells), *within = NEW(uint32_t, cells);
    for (size_t r = 0; r < 2; r++) {
        bl_framing_positions(chain.link->framing, r, chain.times);
        for (size_t s = 0; s < cells; s++)
            source[chain.times[chain.layout->slot[s]]] = r * cells + s;
        for (size_t d = 0; d < cells; d++)
            within[d] = source[after_time_interleaver(r, d, cells)] - r * cells;
        assert_int_equal(index_crc(within, cells), strtoul(row->fields[23 + r], NULL, 16));
    }
    assert_int_equal(index_crc(source, 2 * cells), strtoul(row->fields[25], NULL, 16));
    OK(bl_transmit(chain.link, bl_simd_best(), payload_of(8 * bytes), bytes, check_frame, row,
                   &arena, &error));
}

static size_t check_table(const char *path)
{
    bl_text text;
    bl_row row;
    size_t rows = 0;
    OK(bl_text_from_file(path, 1 << 20, &arena, &text, &error));
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row); rows++) {
        const bool is_terrestrial = row.count > 22;
        bl_link_options options = default_link();
        options.modcod = row.fields[0];
        options.rotation.name = is_terrestrial && row.fields[22][0] == '1' ? "standard" : "off";
        EACH_TIER (tier)
            check_mapper(&row, options, tier);
        if (is_terrestrial)
            check_interleavers(&row, options);
    }
    return rows;
}

TEST(all_modcods_on_every_tier)
{
    assert_int_equal(check_table(SOURCE_DIR "/tests/data/known-answers.tsv"), 107);
    assert_int_equal(check_table(SOURCE_DIR "/tests/data/known-answers-dvbt2.tsv"), 112);
    assert_int_equal(catalogue()->modcod_count, 107 + 56);
}

/* The sequence begins 0000 0011 1111 0110. */
TEST(the_scrambler_is_dvbs)
{
    bl_link_options options = default_link();
    options.modcod = "dvbt2/qpsk-1/2";
    options.scrambler = BL_USE_ON;
    bl_chain chain = transmitter_of(options, BL_SIMD_PORTABLE);
    bl_chain_transmit(&chain);
    assert_memory_equal(chain.packed, "\x03\xf6", 2);
}

int main(void)
{
    RUN(T(all_modcods_on_every_tier), T(the_scrambler_is_dvbs));
}
