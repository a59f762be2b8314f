/* The transmitters of DVB-S2, S2X and T2 against GNU Radio's, stage by stage. */
#include "core/bits.h"
#include "link/transmit.h"
#include "tests/known_answers.h"

static void check_mapper(const bl_row *row, bl_link_request options, bl_simd tier)
{
    options.layout.stops_at_mapper = true;
    const size_t payload_bits = strtoul(row->fields[1], NULL, 10);
    const test_rig rig = transmitted(options, tier, payload_of(payload_bits));
    const bl_link *link = rig.link;
    assert_int_equal(link->payload_bits, payload_bits);

    uint8_t *labels = NEW(uint8_t, link->symbols);
    for (size_t s = 0; s < link->symbols; s++)
        for (size_t b = 0; b < bl_link_points(link)->bits; b++)
            labels[s] = labels[s] << 1 | rig.view.label_planes[b * rig.view.cells->stride + s];
    const unsigned long sums[] = {crc32(rig.view.codec.codeword, link->payload_bits),
                                  crc32(rig.view.codec.codeword, link->codec->information_bits),
                                  crc32(rig.view.codec.codeword, link->codec->sent_bits),
                                  crc32(labels, link->symbols)};
    for (size_t stage = 0; stage < 4; stage++)
        if (sums[stage] != strtoul(row->fields[2 + stage], NULL, 16))
            FAIL("%s on %s differs at stage %zu", options.modcod, bl_simd_name(tier), stage);
    for (size_t s = 0; s < 8; s++)
        check_cell(rig.view.cells, s, row->fields + 6 + 2 * s);
    for (size_t s = 0; s < link->symbols && !link->modem->rotation; s++) {
        NEAR(rig.view.cells->i[s], bl_link_points(link)->i[labels[s]], 1e-6);
        NEAR(rig.view.cells->q[s], bl_link_points(link)->q[labels[s]], 1e-6);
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

static void check_interleavers(bl_row *row, bl_link_request options)
{
    options.framing.fec_blocks = 2;
    options.framing.ti_blocks = 1;
    const bl_link *link = create_link(options);
    const size_t cells = link->symbols, bytes = link->payload_bits / 4;
    uint32_t *source = NEW(uint32_t, 2 * cells), *within = NEW(uint32_t, cells);
    uint32_t *times = NEW(uint32_t, cells);
    for (size_t r = 0; r < 2; r++) {
        bl_framing_positions(link->framing, r, times);
        for (size_t s = 0; s < cells; s++)
            source[times[link->layout->slot[s]]] = r * cells + s;
        for (size_t d = 0; d < cells; d++)
            within[d] = source[after_time_interleaver(r, d, cells)] - r * cells;
        assert_int_equal(index_crc(within, cells), strtoul(row->fields[23 + r], NULL, 16));
    }
    assert_int_equal(index_crc(source, 2 * cells), strtoul(row->fields[25], NULL, 16));
    uint8_t *packed = NEW(uint8_t, bytes);
    bl_bits_pack(payload_of(8 * bytes), 8 * bytes, packed);
    OK(bl_transmit(link, bl_simd_best(), packed, bytes, check_frame, row, &arena, &error));
}

static size_t check_table(const char *path)
{
    bl_row row;
    size_t rows = 0;
    bl_text text = text_of(path);
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row); rows++) {
        const bool is_terrestrial = row.count > 22;
        bl_link_request options = default_link();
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
}

/* The sequence begins 0000 0011 1111 0110. */
TEST(the_scrambler_is_dvbs)
{
    bl_link_request options = default_link();
    options.modcod = "dvbt2/qpsk-1/2";
    options.scrambler = BL_USE_ON;
    const test_rig rig = transmitted(options, BL_SIMD_PORTABLE, NEW(uint8_t, 32400));
    assert_memory_equal(rig.view.payload, "\x03\xf6", 2);
}

int main(void)
{
    RUN(T(all_modcods_on_every_tier), T(the_scrambler_is_dvbs));
}
