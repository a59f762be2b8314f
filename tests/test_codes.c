/* Users' codes: their files, the general encoder, the decoders, puncturing and shortening. */
#include "tests/support.h"

typedef struct {
    size_t rows, columns;
    uint8_t *at;
} matrix;

#define H(h, row, column) (h).at[(row) * (h).columns + (column)]

static matrix random_matrix(size_t rows, size_t columns, size_t weight)
{
    const matrix h = {rows, columns, NEW(uint8_t, rows * columns)};
    for (size_t n = 0; n < columns * weight;) {
        uint8_t *entry = &H(h, (size_t)(uniform() * (double)rows), n / weight);
        n += !*entry;
        *entry = 1;
    }
    return h;
}

static const char *write_alist(matrix h, bool is_padded)
{
    FILE *file = fopen("h.alist", "w");
    fprintf(file, "%zu %zu\n%zu %zu\n", h.columns, h.rows, h.rows, h.columns);
    for (size_t part = 0; part < 4; part++) {
        for (size_t own = 0; own < (part % 2 ? h.rows : h.columns); own++) {
            size_t weight = 0;
            for (size_t other = part % 2 ? h.columns : h.rows; other-- > 0;) {
                const bool is_one = part % 2 ? H(h, own, other) : H(h, other, own);
                weight += is_one;
                if (is_one && part >= 2)
                    fprintf(file, "%zu ", other + 1);
            }
            if (part < 2)
                fprintf(file, "%zu ", weight);
            else
                fputs(is_padded ? "0 0\n" : "\n", file);
        }
        fputs("\n", file);
    }
    fclose(file);
    return "h.alist";
}

/* Shifts with a header; a third of the blocks are empty, and some hold two circulants. */
static matrix write_shifts(size_t rows, size_t columns, size_t z)
{
    const matrix h = {rows * z, columns * z, NEW(uint8_t, rows * columns * z * z)};
    FILE *file = fopen("h.qc", "w");
    fprintf(file, "%zu %zu %zu\n", columns, rows, z);
    for (size_t block = 0; block < rows * columns; block++) {
        const size_t kind = (block + block / columns) % 6, shift = (size_t)(uniform() * (double)z),
                     other = (shift + 1) % z;
        fprintf(file, kind % 3 == 0 ? "-1" : kind == 1 ? "%zu+%zu" : "%zu", shift, other);
        fputs((block + 1) % columns ? " " : "\n", file);
        for (size_t e = 0; e < z && kind % 3 != 0; e++) {
            H(h, block / columns * z + e, block % columns * z + (e + shift) % z) = 1;
            H(h, block / columns * z + e, block % columns * z + (e + other) % z) = kind == 1;
        }
    }
    fclose(file);
    return h;
}

static size_t rank_of(matrix given)
{
    const matrix h = {
        given.rows, given.columns,
        memcpy(NEW(uint8_t, given.rows * given.columns), given.at, given.rows * given.columns)};
    size_t rank = 0;
    for (size_t row = 0; row < h.rows; row++) {
        const uint8_t *own = &H(h, row, 0), *pivot = memchr(own, 1, h.columns);
        rank += pivot != NULL;
        for (size_t later = row + 1; later < h.rows && pivot; later++)
            for (size_t c = 0, adds = H(h, later, pivot - own); c < h.columns && adds; c++)
                H(h, later, c) ^= own[c];
    }
    return rank;
}

static bl_link_request link_for(const char *code)
{
    bl_link_request options = default_link();
    options.codec.code = code;
    options.constellation = "bpsk";
    return options;
}

static void check_encoder(matrix h, const char *path)
{
    EACH_TIER (tier) {
        test_rig rig = rig_of(link_for(path), tier);
        const bl_ldpc *code = rig.link->codec->ldpc;
        assert_int_equal(code->k, h.columns - rank_of(h));
        for (uint64_t frame = 0; frame < 3; frame++) {
            bl_chain_send(rig.chain, &(bl_random){1, 2, frame}, 1);
            for (size_t bit = 0; bit < code->k; bit++)
                assert_int_equal(
                    rig.view.codec.codeword[code->information ? code->information[bit] : bit],
                    rig.view.payload[bit / 8] >> (7 - bit % 8) & 1);
            for (size_t row = 0; row < h.rows; row++) {
                uint8_t sum = 0;
                for (size_t c = 0; c < h.columns; c++)
                    sum ^= H(h, row, c) & rig.view.codec.codeword[c];
                assert_int_equal(sum, 0);
            }
        }
    }
}

TEST(any_matrix_encodes_and_k_comes_from_its_rank)
{
    for (size_t trial = 0; trial < 60; trial++) {
        const size_t rows = 6 + trial * trial / 10;
        const matrix h = random_matrix(rows, rows + 1 + trial * (trial % 5), 1 + trial % 6);
        check_encoder(h, write_alist(h, trial % 2));
    }
    static const size_t sizes[] = {2, 27, 64, 65, 100, 192, 384, 449};
    for (size_t s = 0; s < BL_COUNT(sizes); s++)
        check_encoder(write_shifts(3, 7, sizes[s]), "h.qc");
}

TEST(a_redundant_row_does_not_count_in_the_rate)
{
    write_file("h.txt", "110100\n011010\n101001\n101110\n");
    const bl_results *r = job("simulate", "code=h.txt constellation=bpsk ebn0=0 max_frames=1");
    NEAR(AT(r, 0, "payload_bits"), 3, 0);
    NEAR(AT(r, 0, "esn0_db"), -3.0103, 1e-4);
}

TEST(singular_last_columns_still_carry_every_message)
{
    test_rig rig = rig_of(link_for(write_file("h.txt", "1 0 1 1\n0 1 1 1\n")), bl_simd_best());
    unsigned seen = 0;
    for (uint64_t frame = 0; frame < 40; frame++) {
        assert_int_equal(bl_chain_run(rig.chain, &(bl_random){1, 2, frame}, 1e-3).bit_errors, 0);
        seen |= 1U << (rig.view.codec.codeword[0] << 3 | rig.view.codec.codeword[1] << 2 |
                       rig.view.codec.codeword[2] << 1 | rig.view.codec.codeword[3]);
    }
    assert_int_equal(seen, 1U << 0x0 | 1U << 0x3 | 1U << 0xd | 1U << 0xe);
}

static bl_status read_code(const char *text, bl_code_options options)
{
    const bl_ldpc *code;
    return bl_catalogue_code(catalogue(), write_file("c.txt", text), &options, &arena, &code,
                             &error);
}

TEST(broken_files_are_refused_with_their_line)
{
    const bl_code_options none = {0};
#define HEAD "3 2\n2 2\n1 2 1\n2 2\n"
    OK(read_code(HEAD "1\n1 2\n2\n1 2\n2 3\n", none));
    REFUSED(read_code(HEAD "1\n1 2\n2\n1 2\n", none), "c.txt:8: the file is cut short");
    REFUSED(read_code(HEAD "1\n1 2\n2\n1 2\n2 4\n", none),
            "c.txt:9: expected a column's number up to 3, not '4'");
    REFUSED(read_code(HEAD "1\n1 2\n2\n1 3\n2 3\n", none), "c.txt:8: the halves disagree");
    REFUSED(read_code(HEAD "1\n1 1\n2\n1 2\n2 3\n", none), "c.txt:6: column 2 lists row 1 twice");
    REFUSED(read_code(HEAD "1\n1 2\n2\n1 2\n2 3\n1\n", none), "c.txt:10: expected nothing after");
    REFUSED(read_code("1099511627776 5\n3 6\n", none), "c.txt:1: expected a size up to 1048576");
    REFUSED(read_code("2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n", none), "alist or alist-rows");
    OK(read_code("2 3\n2 2\n2 2\n1 2 1\n1 2\n2 3\n1\n1 2\n2\n",
                 (bl_code_options){.form = BL_FORM_ALIST_ROWS}));
    REFUSED(read_code("5 -1 0 2\n1 1 0 -1\n", none), "give the circulant_size");
    REFUSED(read_code("5 -1 0 2\n1 1 0 -1\n", (bl_code_options){.circulant_size = 5}),
            "c.txt:1: the shift 5 is not below the circulant size");
    REFUSED(read_code("4 2 8\n5 -1 0 2\n1 1 0\n", none), "c.txt:3: expected 4 shifts");
    REFUSED(read_code("4 2 8\n5 -1 0 2\n", none), "cut short after 1 of 2");
    REFUSED(read_code("4 1 1000000\n5 -1 0 2\n", none), "more than 1048576 columns");
    REFUSED(read_code("n 1080\n5 720\n", none), "c.txt:2: the address 720 is not below");
    REFUSED(read_code("1 0\n0 1\n", none), "no information bits");
}

static void check_same_counts(const bl_results *a, size_t row, const bl_results *b)
{
    static const char *const columns[] = {"frames", "frame_errors", "bit_errors",
                                          "total_iterations"};
    for (size_t c = 0; c < BL_COUNT(columns); c++)
        NEAR(AT(a, row, columns[c]), AT(b, 0, columns[c]), 0);
}

TEST(an_address_table_is_the_built_in_code)
{
    bl_text text;
    OK(bl_text_from_data("ldpc/dvbs2-short-1_2.txt", &arena, &text, &error));
    write_file("table.txt", text.rest);
    write_file("bare.txt", strstr(text.rest, "q 25") + 4);
#define RUN_IT " constellation=qpsk esn0=0 errors=5"
    const bl_results *built_in = job("simulate", "code=dvbs2-short-1_2" RUN_IT);
    check_same_counts(job("simulate", "code=table.txt" RUN_IT), 0, built_in);
    check_same_counts(job("simulate", "code=bare.txt code_length=16200" RUN_IT), 0, built_in);

    /* With 4 bits a block and q = 2, check j has information bit e if j = 1 + 2 e or 4 + 2 e,
     * modulo 8. */
    const matrix h = {8, 12, NEW(uint8_t, 96)};
    for (size_t j = 0; j < 8; j++) {
        H(h, (j % 2 ? 1 : 4) + j / 2 * 2 - (j % 2 == 0 && j >= 4 ? 8 : 0), j / 2) = H(h, j, 4 + j) =
            1;
        H(h, j, 3 + j) |= j > 0;
    }
    check_encoder(h, write_file("small.txt", "N = 12\nK = 4\nq = 2\n1 4\n"));
}

/* Two iterations of flooding on a code as circulants, and on the same code check by check. */
TEST(both_forms_of_a_code_decode_alike)
{
    static const size_t sizes[] = {64, 100, 384, 449};
    for (size_t s = 0; s < BL_COUNT(sizes); s++) {
        write_alist(write_shifts(4, 9, sizes[s]), false);
        float *llrs = NEW(float, 9 * sizes[s] + BL_PADDING), *added[4];
        for (size_t n = 0; n < 9 * sizes[s]; n++)
            llrs[n] = (float)(2 + 2 * gaussian());
        for (size_t trial = 0; trial < 4; trial++) {
            bl_link_request options = link_for(trial % 2 ? "h.alist" : "h.qc");
            options.codec.decoder =
                (bl_decoder_options){BL_DECODER_BP + trial / 2, BL_SCHEDULE_FLOODING, 2, 0.8, 0.1};
            test_rig rig = rig_of(options, bl_simd_best());
            assert_int_equal(rig.link->codec->ldpc->z, trial % 2 ? 1 : sizes[s]);
            added[trial] = NEW(float, 9 * sizes[s]);
            bl_decoder decoder;
            OK(bl_decoder_create(rig.link->codec->ldpc, &options.codec.decoder, bl_simd_best(),
                                 &arena, &decoder, &error));
            assert_true(bl_decode(&decoder, llrs,
                                  (bl_decoder_output){NEW(uint8_t, 9 * sizes[s]), 0, added[trial]})
                            .failed_checks > 0);
            for (size_t n = 0; n < 9 * sizes[s] && trial % 2; n++)
                NEAR(added[trial][n], added[trial - 1][n], 1e-4);
        }
    }
}

TEST(the_fast_decoders_follow_sum_product_on_every_tier)
{
    static const size_t sizes[] = {30, 64, 150, 512};
    for (size_t s = 0; s < BL_COUNT(sizes); s++) {
        write_shifts(4, 9, sizes[s]);
#define NEAR_WATERFALL \
    "code=h.qc constellation=bpsk ebn0=1.5 iterations=8 errors=200 max_frames=200"
        const bl_results *exact = job("simulate", NEAR_WATERFALL " decoder=bp"), *first = NULL;
        EACH_TIER (tier) {
            const bl_results *r =
                job("simulate", NEAR_WATERFALL " threads=1,3 simd=%s", bl_simd_name(tier));
            first = first ? first : r;
            check_same_counts(r, 0, first);
            check_same_counts(r, 1, first);
        }
        assert_true(AT(exact, 0, "frame_errors") > 20);
        NEAR(AT(first, 0, "ber") / AT(exact, 0, "ber"), 1, 0.1); /* on the same noise */
    }
}

typedef struct {
    uint64_t next;
    bl_frame_outcome outcomes[300];
} record;

static bool next_frame(void *context, bl_trial *trial)
{
    const uint64_t frame = ((record *)context)->next++;
    *trial = (bl_trial){{1, 2, frame}, frame};
    return frame < 300;
}

static void take_outcome(void *context, size_t frame, bl_frame_outcome outcome)
{
    ((record *)context)->outcomes[frame] = outcome;
}

TEST(a_frame_in_a_lane_has_the_outcome_that_it_has_alone)
{
    write_alist(random_matrix(100, 200, 3), true);
    for (size_t is_cross = 0; is_cross < 2; is_cross++) {
        bl_link_request options = link_for("h.alist");
        options.constellation = is_cross ? "cross128" : "bpsk";
        test_rig rig = rig_of(options, bl_simd_best());
        const double n0 = is_cross ? 0.016 : 1.1;
        record together = {0};
        size_t errors = 0;
        assert_int_equal(bl_chain_lanes(rig.chain), 64);
        bl_chain_run_all(rig.chain, (bl_frame_feed){next_frame, take_outcome, &together}, n0);
        for (uint64_t frame = 0; frame < 300; frame++) {
            const bl_frame_outcome alone = bl_chain_run(rig.chain, &(bl_random){1, 2, frame}, n0);
            const bl_frame_outcome *const other = &together.outcomes[frame];
            assert_memory_equal(&alone, other, sizeof alone);
            errors += alone.bit_errors > 0;
        }
        assert_true(errors > 5 && errors < 295);
    }
}

/* An accumulator over 1536 checks, each with two of the 1024 information bits. */
static void write_repeat_accumulate(const char *last_line)
{
    char text[400] = "5 3 512\n1+77 5 0 -1 -1\n9 30+200 0 0 -1\n100 300 -1 0 0\n";
    snprintf(text + strlen(text), 100, "%s", last_line);
    write_file("ra.qc", text);
}

TEST(punctured_bits_are_not_sent_and_their_llrs_are_zero)
{
    static const char *const ways[] = {NULL, "last:512", "4z", "2048-2559"};
    for (size_t w = 0; w < BL_COUNT(ways); w++) {
        write_repeat_accumulate(w ? "" : "1 1 1 1 0\n");
        bl_link_request options = link_for("ra.qc");
        options.codec.rate_matching.puncture = ways[w];
        test_rig rig = rig_of(options, bl_simd_best());
        assert_int_equal(bl_chain_run(rig.chain, &(bl_random){1, 2, 3}, 0.1).bit_errors, 0);
        for (size_t n = 0; n < 2560; n++)
            assert_true(n < 2048 ? (rig.view.codec.llrs[n] < 0) == rig.view.codec.codeword[n]
                                 : rig.view.codec.llrs[n] == 0);
    }
    NEAR(AT(job("simulate", "code=ra.qc puncture=last:512 constellation=bpsk ebn0=0 max_frames=1"),
            0, "esn0_db"),
         -3.010, 5e-4);
}

static bl_rate_matching matching_of(const char *puncture, const char *shorten)
{
    bl_link_request options = link_for("ra.qc");
    bl_rate_matching matching;
    OK(bl_rate_matching_create(rig_of(options, bl_simd_best()).link->codec->ldpc,
                               &(bl_rate_matching_options){puncture, shorten}, &arena, &matching,
                               &error));
    return matching;
}

TEST(places_may_have_a_step_or_be_a_long_list)
{
    write_repeat_accumulate("");
    const bl_rate_matching every_third = matching_of("1025:3:1032", NULL);
    assert_int_equal(every_third.sent_count, 2557);
    assert_memory_equal(every_third.sent + 1024, ((uint32_t[]){1024, 1026, 1027, 1029, 1030, 1032}),
                        24);
    const bl_rate_matching circulants = matching_of("2:2:4z", NULL);
    assert_int_equal(circulants.sent_count, 1536);
    assert_int_equal(circulants.sent[1024], 1536);
    const bl_rate_matching shortened = matching_of(NULL, "1:500:1001");
    assert_int_equal(shortened.shortened_count, 3);
    assert_memory_equal(shortened.shortened, ((uint32_t[]){1, 501, 1001}), 12);

    char settings[4000] =
        "code=ra.qc constellation=bpsk esn0=9 max_frames=1 out=long.h5 resume=true puncture=";
    for (size_t place = 1060; place < 2560; place += 2)
        snprintf(settings + strlen(settings), 8, "%zu,", place);
    bl_results *r;
    for (size_t run = 0; run < 2; run++)
        OK(try_job("simulate", settings, &r));
    NEAR(AT(r, 0, "symbols"), 2560 - 750, 0);
#define PUNCTURE "code=ra.qc constellation=bpsk esn0=1 puncture="
    REFUSED(try_job("simulate", PUNCTURE "0:100:4", &r), "start:step:stop");
    REFUSED(try_job("simulate", PUNCTURE "0:0:4", &r), "start:step:stop");
    REFUSED(try_job("simulate", PUNCTURE "0:100", &r), "start:step:stop");
}

TEST(shortened_bits_are_known_zeros)
{
    write_repeat_accumulate("");
    bl_link_request options = link_for("ra.qc");
    options.constellation = "8psk";
    options.codec.rate_matching = (bl_rate_matching_options){"first:7", "100-199, last:3"};
    test_rig rig = rig_of(options, bl_simd_best());
    assert_int_equal(rig.link->payload_bits, 1024 - 103);
    assert_int_equal(rig.link->symbols, (2560 - 110 + 2) / 3);
    assert_int_equal(bl_chain_run(rig.chain, &(bl_random){1, 2, 3}, 0.1).bit_errors, 0);
    assert_true(rig.view.codec.codeword[150] == 0 && rig.view.codec.llrs[150] > 100 &&
                rig.view.codec.llrs[1023] > 100 && rig.view.codec.llrs[6] == 0);

    /* DVB shortens the BCH code with it. */
    NEAR(AT(job("simulate", "modcod=dvbs2/qpsk-1/2/short shorten=first:800 esn0=3 max_frames=3"), 0,
            "payload_bits"),
         7032 - 800, 0);
    bl_results *none;
#define LINK "code=ra.qc constellation=bpsk esn0=1 "
    REFUSED(try_job("simulate", LINK "puncture=512", &none), "a count or a place");
    REFUSED(try_job("simulate", LINK "puncture=2000-2560", &none), "within 0-2559");
    REFUSED(try_job("simulate", LINK "puncture=first:4z", &none),
            "512 bits are left to carry 1024");
    REFUSED(try_job("simulate", LINK "shorten=last:1024", &none), "no information bit");
    REFUSED(try_job("simulate", LINK "bch=on", &none), "only the built-in codes");
}

TEST(padding_counts_in_eb_n0)
{
    const matrix h = random_matrix(500, 1000, 3);
    const bl_results *r =
        job("simulate", "code=%s constellation=qam64 esn0=30 max_frames=70", write_alist(h, false));
    NEAR(AT(r, 0, "ebn0_db"), 30 - 10 * log10((double)(1000 - rank_of(h)) / 167), 1e-9);
    NEAR(AT(r, 0, "frame_errors"), 0, 0);
}

TEST(a_code_that_has_changed_is_not_resumed)
{
    bl_results *none;
    write_repeat_accumulate("");
    job("simulate", "code=ra.qc constellation=bpsk esn0=1 max_frames=1 out=ra.h5");
    job("simulate", "code=./ra.qc constellation=bpsk esn0=1 max_frames=2 out=ra.h5 resume=true");
    write_repeat_accumulate("1 1 1 1 0\n");
    REFUSED(
        try_job("simulate", "code=ra.qc constellation=bpsk esn0=1 out=ra.h5 resume=true", &none),
        "code_checksum");
}

int main(void)
{
    RUN(T(any_matrix_encodes_and_k_comes_from_its_rank),
        T(a_redundant_row_does_not_count_in_the_rate),
        T(singular_last_columns_still_carry_every_message),
        T(broken_files_are_refused_with_their_line), T(an_address_table_is_the_built_in_code),
        T(both_forms_of_a_code_decode_alike), T(the_fast_decoders_follow_sum_product_on_every_tier),
        T(a_frame_in_a_lane_has_the_outcome_that_it_has_alone),
        T(punctured_bits_are_not_sent_and_their_llrs_are_zero), T(shortened_bits_are_known_zeros),
        T(places_may_have_a_step_or_be_a_long_list), T(padding_counts_in_eb_n0),
        T(a_code_that_has_changed_is_not_resumed));
}
