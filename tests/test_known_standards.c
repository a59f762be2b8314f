/* The transmitters of ATSC 3.0, NR, 802.11n, CCSDS and VL-SNR against other people's. */
#include "standards/nr_blocks.h"
#include "tests/known_answers.h"

static bl_simd tier_in_use;

/* Checks each row on every tier, and returns their number. What a row allocates is released. */
static size_t check_rows(const char *file, void (*check)(const bl_row *row))
{
    char path[500];
    bl_row row;
    size_t rows = 0;
    snprintf(path, sizeof path, SOURCE_DIR "/tests/data/known-answers-%s.tsv", file);
    bl_text text = text_of(path);
    bl_text_next_row(&text, &row);
    catalogue();
    for (; bl_text_next_row(&text, &row); rows++) {
        EACH_TIER (tier) {
            const bl_arena lasting = arena;
            arena = (bl_arena){0};
            tier_in_use = tier;
            check(&row);
            bl_arena_release(&arena);
            arena = lasting;
        }
    }
    return rows;
}

static void expect_crc(const bl_row *row, size_t field, const void *bytes, size_t count)
{
    if (crc32(bytes, count) != strtoul(row->fields[field], NULL, 16))
        FAIL("%s %s on %s differs in field %zu", row->fields[0], row->fields[1],
             bl_simd_name(tier_in_use), field);
}

static test_rig send_payload(bl_link_request request, size_t payload_bits)
{
    request.demapper = index_of(bl_demapper_names, "exact"); /* it has no tables to make */
    const test_rig rig = transmitted(request, tier_in_use, payload_of(payload_bits));
    assert_int_equal(rig.link->payload_bits, payload_bits);
    return rig;
}

/* The label bits of each symbol in turn. */
static uint8_t *sent_bits(test_rig rig)
{
    const size_t bits = rig.link->codec->planes;
    uint8_t *const sent = NEW(uint8_t, bits * rig.link->symbols);
    for (size_t n = 0; n < bits * rig.link->symbols; n++)
        sent[n] = rig.view.label_planes[n % bits * rig.view.cells->stride + n / bits];
    return sent;
}

static uint16_t *labels_of(test_rig rig)
{
    const size_t bits = rig.link->codec->planes;
    const uint8_t *const sent = sent_bits(rig);
    uint16_t *const labels = NEW(uint16_t, rig.link->symbols);
    for (size_t n = 0; n < bits * rig.link->symbols; n++)
        labels[n / bits] = labels[n / bits] << 1 | sent[n];
    return labels;
}

/* The tables have 4 decimals, so their power is only about 1. Ours is 1. */
static void check_atsc_cells(const bl_row *row, const bl_cells *cells)
{
    enum { CELLS_CRC = 7, FIRST_CELLS };
    double theirs = 0, ours = 0;
    for (size_t s = 0; s < 8; s++) {
        theirs += fabs(strtod(row->fields[FIRST_CELLS + 2 * s], NULL));
        ours += fabsf(cells->i[s]);
    }
    NEAR(theirs / ours, 1, 4e-4);
    int32_t *const rounded = NEW(int32_t, 2 * cells->count);
    for (size_t s = 0; s < cells->count; s++) {
        rounded[2 * s] = (int32_t)lround(1e4 * theirs / ours * cells->i[s]);
        rounded[2 * s + 1] = (int32_t)lround(1e4 * theirs / ours * cells->q[s]);
    }
    expect_crc(row, CELLS_CRC, rounded, 2 * cells->count * sizeof *rounded);
}

static void check_atsc(const bl_row *row)
{
    enum { NAME, PAYLOAD_BITS, PAYLOAD, BCH, LDPC, PERMUTATION, LABELS };
    bl_link_request request = default_link();
    request.modcod = row->fields[NAME];
    const test_rig rig = send_payload(request, bl_row_size(row, PAYLOAD_BITS));
    const bl_codec *const codec = rig.link->codec;
    expect_crc(row, PAYLOAD, rig.view.codec.codeword, codec->payload_bits);
    expect_crc(row, BCH, rig.view.codec.codeword, codec->information_bits);
    expect_crc(row, LDPC, rig.view.codec.codeword, codec->sent_bits);
    uint32_t *const positions = NEW(uint32_t, codec->sent_bits);
    for (size_t n = 0; n < codec->sent_bits; n++)
        positions[n] =
            bl_interleaver_source(codec->interleaver, n % codec->planes, n / codec->planes);
    expect_crc(row, PERMUTATION, positions, codec->sent_bits * sizeof *positions);
    expect_crc(row, LABELS, labels_of(rig), codec->symbols * sizeof(uint16_t));
    check_atsc_cells(row, rig.view.cells);
    assert_int_equal(codec->ldpc->z, 360); /* so it has the vectorised decoder */
}

static void check_atsc_outer(const bl_row *row)
{
    enum { FRAME, RATE, K, WITH_CRC, LDPC_WITH_CRC, LDPC_ALONE };
    char code[40];
    snprintf(code, sizeof code, "atsc3-%s-%s", row->fields[FRAME], row->fields[RATE]);
    bl_link_request request = default_link();
    request.codec.code = code;
    request.constellation = "qpsk";
    const size_t k = bl_row_size(row, K);
    test_rig rig = send_payload(request, k);
    expect_crc(row, LDPC_ALONE, rig.view.codec.codeword, rig.link->codec->sent_bits);
    request.codec.crc = BL_USE_ON;
    rig = send_payload(request, k - 32);
    expect_crc(row, WITH_CRC, rig.view.codec.codeword, k);
    expect_crc(row, LDPC_WITH_CRC, rig.view.codec.codeword, rig.link->codec->sent_bits);
}

TEST(atsc_3)
{
    assert_int_equal(check_rows("atsc3", check_atsc), 120);
    assert_int_equal(check_rows("atsc3-outer", check_atsc_outer), 24);
}

static void check_vlsnr(const bl_row *row)
{
    enum { NAME, PAYLOAD_BITS, BCH_BITS, CODED_BITS, SYMBOLS, BCH, LDPC, LABELS, FIRST_CELLS };
    bl_link_request request = default_link();
    request.modcod = row->fields[NAME];
    const test_rig rig = send_payload(request, bl_row_size(row, PAYLOAD_BITS));
    const bl_codec *const codec = rig.link->codec;
    assert_int_equal(codec->symbols, bl_row_size(row, SYMBOLS));
    expect_crc(row, BCH, rig.view.codec.codeword + codec->matching->shortened_count,
               bl_row_size(row, BCH_BITS));
    const size_t coded_bits = bl_row_size(row, CODED_BITS);
    const uint16_t *const labels = labels_of(rig);
    uint8_t *const bytes = sent_bits(rig);
    for (size_t n = 0; n < coded_bits; n++)
        bytes[n] = bytes[n * (codec->sent_bits / coded_bits)];
    expect_crc(row, LDPC, bytes, coded_bits);
    for (size_t s = 0; s < codec->symbols; s++)
        bytes[s] = labels[s];
    expect_crc(row, LABELS, bytes, codec->symbols);
    for (size_t s = 0; s < 8; s++)
        check_cell(rig.view.cells, s, row->fields + FIRST_CELLS + 2 * s);
}

TEST(very_low_snr)
{
    assert_int_equal(check_rows("vlsnr", check_vlsnr), 9);
    assert_int_equal(catalogue()->modcod_count, 107 + 56 + 120 + 9);
}

static void check_code(const bl_row *row)
{
    enum { NAME, K, N, SENT, WHOLE };
    bl_link_request request = default_link();
    request.codec.code = row->fields[NAME];
    request.constellation = "bpsk";
    const test_rig rig = send_payload(request, bl_row_size(row, K));
    assert_int_equal(rig.link->symbols, bl_row_size(row, N));
    expect_crc(row, SENT, sent_bits(rig), rig.link->symbols);
    if (strcmp(row->fields[WHOLE], "-") != 0)
        expect_crc(row, WHOLE, rig.view.codec.codeword, rig.link->codec->ldpc->n);
}

TEST(wifi_and_ccsds)
{
    assert_int_equal(check_rows("more", check_code), 12 + 9 + 2);
}

static void check_nr(const bl_row *row)
{
    enum { A = 1, RATE, G, QM, LAYERS, RV, NREF, GRAPH, C, Z, K, SENT, LABELS, FIRST_CELLS };
    static const char *const points[] = {"nr-bpsk",  "nr-qpsk",   "nr-qam16",
                                         "nr-qam64", "nr-qam256", "nr-qam1024"};
    bl_link_request request = default_link();
    bl_transport_options *const sizes = &request.codec.transport;
    request.codec.code = "nr";
    request.constellation = points[bl_row_size(row, QM) / 2];
    sizes->payload_bits = bl_row_size(row, A);
    sizes->target_rate = strtod(row->fields[RATE], NULL) / 1024;
    sizes->sent_bits = bl_row_size(row, G);
    sizes->layers = bl_row_size(row, LAYERS);
    sizes->redundancy_versions = row->fields[RV];
    sizes->buffer_bits = bl_row_size(row, NREF);

    bl_nr_blocks blocks;
    OK(bl_nr_segment(sizes->payload_bits, sizes->target_rate, true, &blocks, &error));
    assert_int_equal(blocks.graph.number, bl_row_size(row, GRAPH));
    assert_int_equal(blocks.count, bl_row_size(row, C));
    assert_int_equal(blocks.graph.z, bl_row_size(row, Z));
    assert_int_equal(blocks.bits, bl_row_size(row, K));
    const test_rig rig = send_payload(request, sizes->payload_bits);
    expect_crc(row, SENT, sent_bits(rig), sizes->sent_bits);
    expect_crc(row, LABELS, labels_of(rig), rig.link->symbols * sizeof(uint16_t));
    for (size_t s = 0; s < 8; s++)
        check_cell(rig.view.cells, s, row->fields + FIRST_CELLS + 2 * s);
}

static void check_lifting(const bl_row *row)
{
    enum { GRAPH, Z, K, N, WORD };
    bool is_sent[BL_NR_MOST_COLUMNS];
    size_t places[BL_NR_MOST_COLUMNS];
    const bl_ldpc *code;
    memset(is_sent, true, sizeof is_sent);
    OK(bl_nr_create_code(bl_nr_graph_of(bl_row_size(row, GRAPH), bl_row_size(row, Z)), is_sent,
                         &arena, places, &code, &error));
    assert_int_equal(code->k, bl_row_size(row, K));
    assert_int_equal(code->n, bl_row_size(row, N));
    uint8_t *const word = memcpy(NEW(uint8_t, code->n), payload_of(code->k), code->k);
    BL_KERNEL(bl_ldpc_encode, tier_in_use)(code, word, NEW(uint8_t, bl_ldpc_encoder_scratch(code)));
    expect_crc(row, WORD, word, code->n);
}

static void check_size(const bl_row *row)
{
    enum { CELLS, BLOCKS, QM, RATE, LAYERS, SIZE };
    const bl_nr_mcs mcs = {bl_row_size(row, QM), strtod(row->fields[RATE], NULL) / 1024};
    const bl_nr_allocation allocation = {bl_row_size(row, BLOCKS), bl_row_size(row, CELLS),
                                         bl_row_size(row, LAYERS)};
    size_t size;
    OK(bl_nr_payload_bits(mcs, allocation, &size, &error));
    assert_int_equal(size, bl_row_size(row, SIZE));
}

TEST(nr)
{
    assert_int_equal(check_rows("nr", check_nr), 65);
    assert_int_equal(check_rows("nr-lifting", check_lifting), 2 * 51);
    assert_int_equal(check_rows("nr-sizes", check_size), 40);
}

/* Of Qm and 2048 R for each index in turn, from srsRAN Project's tables and Sionna's. */
TEST(nr_mcs_tables)
{
    const unsigned long checksums[] = {0xe012080e, 0xb6d6ae5b, 0xdbb88cf9, 0xc17c231f};
    for (size_t table = 1; table <= 4; table++) {
        uint32_t numbers[64];
        size_t index = 0;
        bl_nr_mcs mcs;
        for (; index < 32 && bl_nr_find_mcs(table, (double)index, &mcs, &error) == BL_OK; index++) {
            numbers[2 * index] = mcs.bits;
            numbers[2 * index + 1] = (uint32_t)(2048 * mcs.rate);
        }
        assert_int_equal(index_crc(numbers, 2 * index), checksums[table - 1]);
    }
}

int main(void)
{
    RUN(T(atsc_3), T(very_low_snr), T(wifi_and_ccsds), T(nr), T(nr_mcs_tables));
}
