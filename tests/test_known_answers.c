/* Every MODCOD's transmitter against GNU Radio's, stage by stage. */
#include "core/bits.h"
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

/* The top bit of a 32-bit xorshift generator. */
static void load_payload(bl_chain *chain)
{
    uint8_t *bits = NEW(uint8_t, chain->link->payload_bits);
    uint32_t x = 0x12345678;
    for (size_t i = 0; i < chain->link->payload_bits; i++) {
        x ^= x << 13;
        x ^= x >> 17;
        x ^= x << 5;
        bits[i] = x >> 31;
    }
    bl_bits_pack(bits, chain->link->payload_bits, chain->packed);
}

static void check_row(const bl_row *row, bl_simd tier)
{
    bl_link_options options = default_link();
    options.modcod = row->fields[0];
    bl_chain chain = chain_of(options, tier);
    const bl_link *link = chain.link;
    assert_int_equal(link->payload_bits, strtoul(row->fields[1], NULL, 10));
    load_payload(&chain);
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
    for (size_t s = 0; s < 8; s++) {
        NEAR(chain.cells.i[s], strtod(row->fields[6 + 2 * s], NULL), 3e-6);
        NEAR(chain.cells.q[s], strtod(row->fields[7 + 2 * s], NULL), 3e-6);
    }
    for (size_t s = 0; s < link->symbols; s++) {
        NEAR(chain.cells.i[s], link->constellation->i[labels[s]], 1e-6);
        NEAR(chain.cells.q[s], link->constellation->q[labels[s]], 1e-6);
    }
}

TEST(all_modcods_on_every_tier)
{
    bl_text text;
    bl_row row;
    size_t rows = 0;
    OK(bl_text_from_file(SOURCE_DIR "/tests/data/known-answers.tsv", 1 << 20, &arena, &text,
                         &error));
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row); rows++)
        EACH_TIER (tier)
            check_row(&row, tier);
    assert_int_equal(rows, 107);
    assert_int_equal(catalogue()->modcod_count, rows);
}

int main(void)
{
    RUN(T(all_modcods_on_every_tier));
}
