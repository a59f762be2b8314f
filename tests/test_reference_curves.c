/* AFF3CT's reference curves, which are not ours to distribute: skipped where they are absent. */
#include "core/file.h"
#include "tests/support.h"

#define CURVES SHARED_DIR "/third-party/curves/"

/* FER within a factor of 1.5 above the curve, and not implausibly far below it. */
static void compare(const char *file, const char *settings, double lowest_fer)
{
    bl_text text;
    bl_row row;
    size_t compared = 0;
    OK(bl_text_from_file(file, 1 << 20, &arena, &text, &error));
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row) && strtod(row.fields[6], NULL) >= lowest_fer; compared++) {
        const bl_results *r =
            job("simulate", "%s constellation=bpsk ebn0=%s errors=100", settings, row.fields[0]);
        const double ratio = AT(r, 0, "fer") / strtod(row.fields[6], NULL);
        print_message("Eb/N0 %s dB: FER %.2e against %s\n", row.fields[0], AT(r, 0, "fer"),
                      row.fields[6]);
        assert_true(ratio < 1.5 && ratio > 1 / 2.5);
    }
    assert_true(compared >= 2);
}

TEST(layered_sum_product)
{
    compare(CURVES "N16200_K11880_hlayered_SPA_i50_DVB-S2.tsv", "code=dvbs2-short-3_4 decoder=bp",
            1e-3);
}

TEST(layered_normalised_min_sum)
{
    compare(CURVES "N16200_K11880_hlayered_NMS_i30_DVB-S2.tsv",
            "code=dvbs2-short-3_4 decoder=min-sum min_sum_scale=0.75 iterations=30", 1e-2);
}

int main(void)
{
    if (!bl_file_exists(CURVES))
        return SKIPPED;
    RUN(T(layered_sum_product), T(layered_normalised_min_sum));
}
