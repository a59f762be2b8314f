/* The receivers of ATSC 3.0, NR, 802.11n, CCSDS and VL-SNR, and their settings. */
#include "core/bits.h"
#include "fec/crc.h"
#include "tests/support.h"

#define SMALL_NR "code=nr constellation=nr-qpsk payload_bits=104 sent_bits=240 "

/* Do two counted rates lie within four deviations of each other? */
static void expect_alike(double a, double b, double frames)
{
    assert_true(a > 0.02 && a < 0.98);
    NEAR(a, b, 4 * sqrt(2 * a * (1 - a) / frames));
}

/* The catalogued check values of CRC-16/XMODEM, CRC-24/LTE-A and CRC-24/LTE-B. */
TEST(crcs_have_their_check_values_and_notice_a_wrong_bit)
{
    const struct {
        bl_crc_kind kind;
        const char *check;
    } cases[] = {{{16, 0x1021}, "\x31\xc3"},
                 {{24, 0x864cfb}, "\xcd\xe7\x03"},
                 {{24, 0x800063}, "\x23\xef\x52"}};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const bl_crc *crc;
        const size_t bits = cases[c].kind.bits;
        uint8_t word[16] = "123456789";
        OK(bl_crc_create(cases[c].kind, &arena, &crc, &error));
        bl_crc_append(crc, word, 72);
        assert_memory_equal(word + 9, cases[c].check, bits / 8);
        bl_crc_append(crc, word, 69);
        assert_true(bl_crc_holds(crc, word, 69 + bits));
        for (size_t bit = 0; bit < 69 + bits; bit++) {
            word[bit / 8] ^= 0x80 >> bit % 8;
            assert_false(bl_crc_holds(crc, word, 69 + bits));
            word[bit / 8] ^= 0x80 >> bit % 8;
        }
    }
}

TEST(bch_corrects_a_message_that_is_not_whole_bytes)
{
    const bl_bch *code;
    OK(bl_catalogue_bch(catalogue(), "dvbs2x-medium-1_5", 5840, &arena, &code, &error));
    uint8_t sent[730], received[730];
    for (size_t n = 0; n < sizeof sent; n++)
        sent[n] = (uint8_t)(256 * uniform());
    bl_bch_encode(code, sent);
    memcpy(received, sent, sizeof sent);
    for (size_t bit = 5839, wrong = 0; wrong < 12; wrong++, bit -= 45)
        received[bit / 8] ^= 0x80 >> bit % 8;
    assert_true(bl_bch_decode(code, received));
    assert_memory_equal(received, sent, sizeof sent);
}

/* From the reference results in OpenAirInterface's decoder report: FER 1e-2, for blocks with their
 * CRC. Half a dB lower the code must fail, as its capacity is then near. */
TEST(nr_meets_published_points)
{
    const struct {
        const char *sizes;
        double esn0_db;
    } cases[] = {{"payload_bits=1264 sent_bits=1920", 3.284},
                 {"payload_bits=8424 sent_bits=9504", 6.119}};
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        const bl_results *const r =
            job("simulate", "code=nr constellation=nr-qpsk %s esn0=%g,%g max_frames=1000 errors=30",
                cases[c].sizes, cases[c].esn0_db - 0.5, cases[c].esn0_db);
        assert_true(AT(r, 0, "fer") > 0.1);
        assert_true(AT(r, 1, "fer_low") < 0.01);
    }
}

/* Two copies of a bit are worth one of twice the energy, however they come to be sent. */
TEST(the_llrs_of_copies_are_added)
{
    const char *const frames = "errors=1e6 max_frames=2000";
    const double once = AT(job("simulate", SMALL_NR "esn0=1.5 %s", frames), 0, "fer");
    const bl_results *const twice = job("simulate", SMALL_NR "rv=0,0 esn0=-1.5103 %s", frames);
    expect_alike(once, AT(twice, 0, "fer_2"), 2000);

    const char *const wifi = "code=wifi-648-1_2 constellation=bpsk ebn0=1.2";
    const bl_results *const r = job("simulate", "%s repetition=1,3 %s", wifi, frames);
    expect_alike(AT(r, 0, "fer"), AT(r, 1, "fer"), 2000);
    NEAR(AT(r, 1, "efficiency"), 1.0 / 6, 1e-15);
}

/* Version 2 starts beyond the bits of version 0, so the two have a lower rate than a repeat has. */
TEST(other_versions_gain_more_than_repeats)
{
    const char *const link = "code=nr constellation=nr-qam16 payload_bits=1000 sent_bits=1200";
    const char *const rest = "esn0=6.5 errors=1e6 max_frames=100";
    const bl_results *const again = job("simulate", "%s rv=0,0 %s", link, rest), *const other = job(
                                                                                     "simulate",
                                                                                     "%s rv=0,2 %s",
                                                                                     link, rest);
    NEAR(AT(other, 0, "fer_1"), 1, 0);
    NEAR(AT(again, 0, "fer_2"), 1, 0);
    assert_true(AT(other, 0, "fer_2") < 0.2);
}

/* Version 2 has no information bits here, and version 0 alone is enough at 10 dB. So a payload is
 * lost only if all of that is erased. */
TEST(a_block_that_received_nothing_is_sent_again)
{
    const char *const link = "code=nr constellation=qpsk payload_bits=400 sent_bits=600 esn0=10";
    const bl_results *r = job("simulate", "%s rv=2,0 max_frames=70", link);
    NEAR(AT(r, 0, "fer_1"), 1, 0);
    NEAR(AT(r, 0, "fer"), 0, 0);
    r = job("simulate",
            "%s rv=0,0 crc=on,off erasure=0.5 erasure_burst=600 errors=1e6 max_frames=70", link);
    for (size_t row = 0; row < 2; row++) {
        assert_true(AT(r, row, "frame_errors_1") > 10);
        NEAR(AT(r, row, "undetected_errors"), 0, 0);
        NEAR(AT(r, row, "mean_transmissions"), 1 + AT(r, row, "fer_1"), 0.05);
    }
}

TEST(an_interleaver_file_has_a_checksum_with_retransmissions)
{
    const char *checksums[2];
    for (size_t n = 0; n < 2; n++) {
        char order[1200] = "";
        for (size_t bit = 0; bit < 240; bit++)
            bl_append(order, sizeof order, "\n", "%zu", (bit * 7 + n) % 240);
        write_file("order.txt", order);
        checksums[n] = bl_results_text(
            job("simulate", SMALL_NR "rv=0,2 interleaver=order.txt esn0=0 dry_run=true"), 0,
            "interleaver_checksum");
    }
    assert_string_not_equal(checksums[0], checksums[1]);
}

/* Its staircase is most of its parity, unlike those of the standard. */
TEST(a_users_table_of_type_a_decodes)
{
    write_file("a.txt", "n 4320\nk 720\nq 10\nm1 3240\n"
                        "0 10 20 30 40 50 60 70 80 3300\n99 208 317 426 535 644 753 862 971 3400\n"
                        "3241\n3250\n3263\n3280\n3301\n3326\n3355\n3388\n3425\n");
    bl_link_request request = default_link();
    request.codec.code = "a.txt";
    request.codec.code_file.rows = BL_ROWS_PLAIN;
    request.constellation = "qpsk";
    const test_rig rig = rig_of(request, bl_simd_best());
    assert_int_equal(bl_chain_run(rig.chain, &(bl_random){1}, 0.5).bit_errors, 0);
    assert_int_equal(rig.link->codec->ldpc->staircase_layers, 9);
    assert_int_equal(bl_ldpc_failed_checks(rig.link->codec->ldpc, rig.view.codec.codeword), 0);
}

TEST(harq_counts_the_same_in_lanes_and_one_by_one)
{
    enum { FRAMES = 150 };
    const bl_results *const r =
        job("simulate", SMALL_NR "rv=0,2,3 esn0=-2.5 errors=1e6 max_frames=%d", FRAMES);
    bl_link_request request = default_link();
    request.codec.code = "nr";
    request.constellation = "nr-qpsk";
    request.codec.transport.payload_bits = 104;
    request.codec.transport.sent_bits = 240;
    request.codec.transport.redundancy_versions = "0,2,3";
    const test_rig rig = rig_of(request, bl_simd_best());
    assert_true(bl_chain_lanes(rig.chain) > 1);
    double transmissions = 0, iterations = 0, wrong_after_two = 0;
    for (uint64_t frame = 0; frame < FRAMES; frame++) {
        const bl_frame_outcome outcome =
            bl_chain_run(rig.chain, &(bl_random){1, bl_point_of(-2.5), frame}, pow(10, 0.25));
        transmissions += outcome.transmissions;
        iterations += outcome.iterations;
        wrong_after_two += outcome.wrong_after >> 1 & 1;
    }
    assert_true(wrong_after_two > 0 && wrong_after_two < FRAMES);
    NEAR(AT(r, 0, "total_transmissions"), transmissions, 0);
    NEAR(AT(r, 0, "total_iterations"), iterations, 0);
    NEAR(AT(r, 0, "frame_errors_2"), wrong_after_two, 0);
}

/* 9000 bits go in two blocks of 4536, as do 4512 in one. The blocks fail independently. */
TEST(a_transport_block_needs_all_its_code_blocks)
{
    const char *const rest = "code=nr constellation=nr-qpsk errors=1e6 max_frames=300";
    const char *const ways[] = {"rv=0 esn0=4.62", "rv=0,2 esn0=-0.63"};
    for (size_t w = 0; w < BL_COUNT(ways); w++) {
        const double one =
            AT(job("simulate", "payload_bits=4512 sent_bits=5600 %s %s", rest, ways[w]), 0, "fer");
        const double two =
            AT(job("simulate", "payload_bits=9000 sent_bits=11202 %s %s", rest, ways[w]), 0, "fer");
        expect_alike(two, 1 - (1 - one) * (1 - one), 150);
    }
}

/* Graph 1 at rate 8/9 sends 22 - 2 + 4.75 columns, so 5 of its 46 rows receive something. */
TEST(rows_that_receive_nothing_are_left_out)
{
    bl_link_request request = default_link();
    request.codec.code = "nr";
    request.constellation = "nr-qpsk";
    request.codec.transport.payload_bits = 8424;
    request.codec.transport.sent_bits = 9504;
    assert_int_equal(create_link(request)->codec->ldpc->layers, 5);
}

/* Index 19 of table 2 is 64-QAM at 873/1024. 52 blocks of 156 cells then carry 40976 bits. */
TEST(an_mcs_gives_the_sizes_and_the_constellation)
{
    const char *const link = "code=nr mcs_table=2 mcs=19 resource_blocks=52 data_cells=156";
    const bl_results *r = job("simulate", "%s esn0=22 max_frames=2", link);
    assert_string_equal(bl_results_text(r, 0, "constellation"), "nr-qam64");
    NEAR(AT(r, 0, "payload_bits"), 40976, 0);
    NEAR(AT(r, 0, "symbols"), 52 * 156, 0);
    NEAR(AT(r, 0, "fer"), 0, 0);
    r = job("simulate", "%s constellation=atsc3/256qam-10/15 esn0=22 max_frames=2", link);
    NEAR(AT(r, 0, "efficiency"), 40976.0 / (52 * 156), 1e-12);
    NEAR(AT(r, 0, "fer"), 0, 0);
}

TEST(impossible_links_are_refused_by_name)
{
    static const char *const cases[][2] = {
        {"code=nr constellation=nr-qpsk payload_bits=9001 sent_bits=20000", "payload_bits: 9001"},
        {"code=nr constellation=nr-qam64 payload_bits=100 sent_bits=400", "sent_bits: 400"},
        {"code=nr constellation=qpsk payload_bits=100 sent_bits=402 layers=2", "sent_bits: 402"},
        {"code=nr constellation=qpsk payload_bits=9000 sent_bits=2 target_rate=0.9", "a symbol"},
        {"code=nr constellation=qpsk payload_bits=9000 sent_bits=20000 crc=off", "one block"},
        {"code=nr constellation=qpsk payload_bits=100", "needs payload_bits and sent_bits"},
        {"code=nr mcs=29 resource_blocks=4", "mcs: table 1"},
        {"code=nr mcs=1.5 resource_blocks=4", "mcs: table 1"},
        {"code=nr mcs=5", "mcs: needs resource_blocks"},
        {"code=nr mcs=5 resource_blocks=4 payload_bits=8", "payload_bits: the mcs gives"},
        {SMALL_NR "rv=0,4", "rv: '0,4'"},
        {SMALL_NR "rv=02", "rv: '02'"},
        {SMALL_NR "rv=0,1,2,3,0,1,2,3,0", "up to 8"},
        {SMALL_NR "buffer_bits=100", "buffer_bits: fewer than"},
        {SMALL_NR "puncture=first:2", "puncture: nr matches its own rate"},
        {SMALL_NR "rv=0,2 demapper_rounds=1", "demapper_rounds"},
        {SMALL_NR "rv=0,2 rotation=29", "mix the transmissions"},
        {SMALL_NR "rv=0,2 cell_interleaver=on", "mix the transmissions"},
        {SMALL_NR "resource_blocks=3", "resource_blocks"},
        {"modcod=dvbs2/qpsk-1/2 sent_bits=100", "sent_bits"},
        {"modcod=dvbs2/qpsk-1/2 crc=on", "crc"},
        {"modcod=atsc3/qpsk-2/15 crc=on bch=on", "crc: takes the place of bch"},
        {"modcod=atsc3/qpsk-2/15/short constellation=qam1024 interleaver=atsc3", "interleaver"},
        {"code=wifi-648-1_2 constellation=qpsk bch=on", "has no BCH code"},
        {"code=nr1 constellation=qpsk", "unknown code"},
        {"modcod=atsc4/*", "matches no built-in name"},
    };
    for (size_t c = 0; c < BL_COUNT(cases); c++) {
        char settings[200];
        bl_results *results;
        snprintf(settings, sizeof settings, "%s esn0=3 max_frames=1", cases[c][0]);
        REFUSED(try_job("simulate", settings, &results), cases[c][1]);
    }
}

/* Each code fails below Shannon's limit for real signals, and works 5 dB above it. */
TEST(the_codes_of_wifi_and_ccsds_decode)
{
    size_t codes = 0;
    for (size_t c = 0; c < catalogue()->code_count; c++) {
        const char *const name = catalogue()->codes[c].name;
        if (!bl_starts_with(name, "wifi") && !bl_starts_with(name, "ccsds"))
            continue;
        const double rate =
            AT(job("simulate", "code=%s constellation=bpsk esn0=0 dry_run=true", name), 0,
               "efficiency");
        const double limit_db = 10 * log10((pow(4, rate) - 1) / 2);
        const bl_results *const r =
            job("simulate", "code=%s constellation=bpsk esn0=%g,%g max_frames=8", name,
                limit_db - 1, limit_db + 5);
        NEAR(AT(r, 0, "fer"), 1, 0);
        NEAR(AT(r, 1, "fer"), 0, 0);
        codes++;
    }
    assert_int_equal(codes, 23);
}

/* The published Es/N0 of short QPSK 4/15, a code of type A, is -2.32 dB. */
TEST(atsc_decodes_with_each_outer_code_and_decoder)
{
    const char *const ways[] = {"bch=on", "bch=off", "crc=on", "decoder=bp"};
    for (size_t w = 0; w < BL_COUNT(ways); w++) {
        const bl_results *const r = job(
            "simulate", "modcod=atsc3/qpsk-4/15/short %s esn0=-3.4,-2.32 max_frames=20", ways[w]);
        assert_true(AT(r, 0, "fer") > 0.5);
        NEAR(AT(r, 0, "undetected_errors"), 0, 0);
        NEAR(AT(r, 1, "fer"), 0, 0);
    }
}

TEST(a_users_quadrant_can_be_in_atscs_order)
{
    const bl_constellation *const own = constellation("atsc3/16qam-9/15"), *read;
    char text[400] = "i,q\n";
    for (size_t k = 0; k < 4; k++)
        bl_append(text, sizeof text, "", "%.17g,%.17g\n", own->i[k], own->q[k]);
    bl_points_options options = {.symmetry = BL_SYMMETRY_QUADRANT};
    OK(bl_catalogue_constellation(catalogue(), write_file("w.csv", text), &options, &arena, &read,
                                  &error));
    assert_false(bl_constellation_equal(own, read));
    options.quadrant_order = BL_SIGNS_OF_ATSC3;
    OK(bl_catalogue_constellation(catalogue(), "w.csv", &options, &arena, &read, &error));
    assert_true(bl_constellation_equal(own, read));
}

/* On AWGN it is BPSK. Its envelope varies less, so a limiter distorts it less. */
TEST(pi2_bpsk_differs_only_in_an_amplifier)
{
    const bl_results *r =
        job("simulate", "constellation=pi2-bpsk esn0=0 frame_bits=50000 max_frames=2");
    const double ber = erfc(1) / 2;
    NEAR(AT(r, 0, "ber"), ber, 4 * sqrt(ber / 1e5));
    r = job("simulate", "constellation=nr-bpsk,pi2-bpsk channel=hard-limiter ibo=0 csat_n=3 "
                        "frame_bits=1000 max_frames=1");
    assert_true(AT(r, 1, "obo_db") < AT(r, 0, "obo_db") - 0.3);
}

TEST(a_wildcard_stands_for_the_names_that_it_matches)
{
    const bl_results *r = job("simulate", "modcod=atsc3/16qam-1?/15/short esn0=0 dry_run=true");
    assert_int_equal(bl_results_rows(r), 4);
    assert_string_equal(bl_results_text(r, 3, "modcod"), "atsc3/16qam-13/15/short");
    r = job("simulate", "code=wifi-648-* constellation=nr-qam* esn0=0 dry_run=true");
    assert_int_equal(bl_results_rows(r), 4 * 4);
}

int main(void)
{
    RUN(T(crcs_have_their_check_values_and_notice_a_wrong_bit),
        T(bch_corrects_a_message_that_is_not_whole_bytes), T(nr_meets_published_points),
        T(the_llrs_of_copies_are_added), T(other_versions_gain_more_than_repeats),
        T(a_block_that_received_nothing_is_sent_again),
        T(an_interleaver_file_has_a_checksum_with_retransmissions),
        T(a_users_table_of_type_a_decodes), T(harq_counts_the_same_in_lanes_and_one_by_one),
        T(a_transport_block_needs_all_its_code_blocks), T(rows_that_receive_nothing_are_left_out),
        T(an_mcs_gives_the_sizes_and_the_constellation), T(impossible_links_are_refused_by_name),
        T(the_codes_of_wifi_and_ccsds_decode), T(atsc_decodes_with_each_outer_code_and_decoder),
        T(a_users_quadrant_can_be_in_atscs_order), T(pi2_bpsk_differs_only_in_an_amplifier),
        T(a_wildcard_stands_for_the_names_that_it_matches));
}
