/* Other people's curves, codes and constellations, which are not ours to distribute: skipped where
 * they are absent. */
#include "tests/support.h"
#include "text/encoding.h"
#include "text/file.h"

#include <ctype.h>
#include <glob.h>

#define CURVES SHARED_DIR "/third-party/curves/"
#define MATRICES SHARED_DIR "/third-party/matrices/"

/* The validation target sets this, for the points that take the most frames. */
#define IS_LONG (getenv("BICMLAB_LONG") != NULL)

/* FER within a factor of 1.5 above the curve, and not implausibly far below it. */
static void compare(const char *file, const char *settings, double lowest_fer)
{
    bl_row row;
    size_t compared = 0;
    bl_text text = text_of(file);
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row) && strtod(row.fields[6], NULL) >= lowest_fer; compared++) {
        const bl_results *r =
            job("simulate", "%s constellation=bpsk ebn0=%s errors=200", settings, row.fields[0]);
        const double ratio = AT(r, 0, "fer") / strtod(row.fields[6], NULL);
        print_message("Eb/N0 %s dB: FER %.2e against %s\n", row.fields[0], AT(r, 0, "fer"),
                      row.fields[6]);
        assert_true(ratio < 1.5 && ratio > 1 / 2.5);
    }
    assert_true(compared >= 1);
}

TEST(layered_sum_product)
{
    compare(CURVES "N16200_K11880_hlayered_SPA_i50_DVB-S2.tsv", "code=dvbs2-short-3_4 decoder=bp",
            IS_LONG ? 1e-3 : 1e-2);
}

/* From 2.6 dB on, that curve is a floor. Eight bits must not raise it. */
TEST(the_fast_decoder_adds_no_floor)
{
    if (!IS_LONG)
        skip();
    bl_row row;
    size_t compared = 0;
    bl_text text = text_of(CURVES "N16200_K11880_hlayered_SPA_i50_DVB-S2.tsv");
    while (bl_text_next_row(&text, &row)) {
        if (!strstr("2.50 2.60 2.80 3.10", row.fields[0]))
            continue;
        const double theirs = strtod(row.fields[6], NULL);
        const bl_results *r =
            job("simulate",
                "code=dvbs2-short-3_4 constellation=bpsk ebn0=%s errors=1e6 max_frames=%.0f",
                row.fields[0], 40 / theirs);
        print_message("Eb/N0 %s dB: FER %.2e, at most %.2e, against %s\n", row.fields[0],
                      AT(r, 0, "fer"), AT(r, 0, "fer_high"), row.fields[6]);
        assert_true(AT(r, 0, "fer") < 2 * theirs);
        compared++;
    }
    assert_int_equal(compared, 4);
}

TEST(layered_normalised_min_sum)
{
    compare(CURVES "N16200_K11880_hlayered_NMS_i30_DVB-S2.tsv",
            "code=dvbs2-short-3_4 decoder=min-sum min_sum_scale=0.75 iterations=30", 1e-2);
}

TEST(sum_product_on_users_matrices)
{
    compare(CURVES "N128_K64_hlayered_SPA_i50_CCSDS.tsv",
            "decoder=bp code=" MATRICES "CCSDS_64_128.alist", 1e-3);
    compare(CURVES "N648_K540_hlayered_SPA_i10_Wi-Fi.tsv",
            "decoder=bp iterations=10 code=" MATRICES "WIFI_540_648.alist", 1e-3);
    compare(CURVES "N576_K288_flooding_SPA_i100_WiMAX.tsv",
            "decoder=bp schedule=flooding iterations=100 code=" MATRICES "WIMAX_288_576.alist",
            7e-4);
    compare(CURVES "N8000_K4000_flooding_SPA_i20_MacKay.tsv",
            "decoder=bp schedule=flooding iterations=20 code=" MATRICES "MACKAY_4000_8000.alist",
            IS_LONG ? 1e-3 : 1e-2);
}

/* The fast decoder stops at once only if the syndrome is zero. */
TEST(every_matrix_loads_and_encodes)
{
    glob_t found;
    assert_int_equal(glob(MATRICES "*", 0, NULL, &found), 0);
    for (size_t f = 0; f < found.gl_pathc; f++) {
        const char *path = found.gl_pathv[f],
                   *size = strstr(path, "/NR_") ? strrchr(path, '_') + 1 : NULL;
        bl_link_request options = default_link();
        options.codec.code = path;
        options.constellation = "bpsk";
        options.codec.rate_matching.puncture = "none";
        options.codec.code_file.circulant_size = size ? strtoul(size, NULL, 10) : 0;
        test_rig rig = rig_of(options, bl_simd_best());
        const bl_frame_outcome outcome = bl_chain_run(rig.chain, &(bl_random){1, 2, 3}, 1e-3);
        print_message("%s: n %zu, k %zu\n", bl_path_name(path), rig.link->codec->ldpc->n,
                      rig.link->codec->ldpc->k);
        assert_true(outcome.iterations == 0 && outcome.bit_errors == 0 &&
                    memchr(rig.view.codec.codeword, 1, rig.link->codec->ldpc->n));
    }
    assert_true(found.gl_pathc >= 11);
    globfree(&found);
}

/* A name ends with the number of points, or has it after "nuc". */
TEST(every_constellation_loads_unless_it_has_four_dimensions)
{
    glob_t found;
    size_t loaded = 0;
    assert_int_equal(glob(SHARED_DIR "/third-party/*/*.csv", 0, NULL, &found), 0);
    for (size_t f = 0; f < found.gl_pathc; f++) {
        const char *path = found.gl_pathv[f], *name = bl_path_name(path),
                   *size = strrchr(name, '.');
        char *text;
        const bl_constellation *points;
        OK(bl_read_utf8(path, 1 << 20, &arena, &text, &error));
        if (strstr(text, "x3,x4")) {
            REFUSED(bl_catalogue_constellation(catalogue(), path, NULL, &arena, &points, &error),
                    name);
            continue;
        }
        while (isdigit((unsigned char)size[-1]))
            size--;
        assert_int_equal(constellation(path)->size,
                         strtoul(name[0] == 'n' ? name + 3 : size, NULL, 10));
        loaded++;
    }
    assert_true(loaded >= 37);
    globfree(&found);
}

int main(void)
{
    if (!bl_file_exists(CURVES))
        return SKIPPED;
    RUN(T(layered_sum_product), T(the_fast_decoder_adds_no_floor), T(layered_normalised_min_sum),
        T(sum_product_on_users_matrices), T(every_matrix_loads_and_encodes),
        T(every_constellation_loads_unless_it_has_four_dimensions));
}
