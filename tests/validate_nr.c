/* NR's code against other people's simulations. */
#include "tests/support.h"
#include "text/file.h"

/* Not ours to distribute, so its test is skipped where it is absent. */
#define SIONNA SHARED_DIR "/third-party/curves/sionna-nr-pdsch.tsv"

/* Huawei's points for QPSK, as OpenAirInterface's decoder report quotes them. Their blocks include
 * the CRC. */
TEST(the_default_decoder_meets_the_published_points)
{
    const struct {
        int payload_bits, sent_bits;
        double esn0_db, bler;
    } points[] = {{1264, 6400, -3.918, 1e-2}, {1264, 6400, -3.557, 1e-4},
                  {1264, 1920, 3.284, 1e-2},  {1264, 1920, 3.733, 1e-4},
                  {8424, 9504, 6.119, 1e-2},  {8424, 9504, 6.291, 1e-4}};
    size_t missed = 0;
    for (size_t p = 0; p < BL_COUNT(points); p++) {
        const bl_results *const r =
            job("simulate",
                "code=nr constellation=nr-qpsk payload_bits=%d sent_bits=%d esn0=%g errors=100 "
                "max_frames=3e5",
                points[p].payload_bits, points[p].sent_bits, points[p].esn0_db);
        print_message("%d bits in %d at %.3f dB: %.1e (%.1e to %.1e), published %.0e\n",
                      points[p].payload_bits, points[p].sent_bits, points[p].esn0_db,
                      AT(r, 0, "ldpc_fer"), AT(r, 0, "ldpc_fer_low"), AT(r, 0, "ldpc_fer_high"),
                      points[p].bler);
        missed += AT(r, 0, "ldpc_fer_low") > points[p].bler ||
                  AT(r, 0, "ldpc_fer_high") < points[p].bler / 10;
    }
    assert_int_equal(missed, 0);
}

static const char *mapper_of(int label_bits)
{
    static const char *const names[] = {"nr-qpsk", "nr-qam16", "nr-qam64", "nr-qam256",
                                        "nr-qam1024"};
    assert_in_range(label_bits, 2, 10);
    return names[label_bits / 2 - 1];
}

/* Their generator's defaults: no CRC, exact demapping, and 20 iterations of flooding sum-product.
 */
static double excess_db_at(const bl_row *row, double bler, double precision_db)
{
    const int label_bits = (int)strtol(row->fields[2], NULL, 10);
    const double rate = strtod(row->fields[3], NULL) / 1024, k = strtod(row->fields[4], NULL);
    const bl_results *const r =
        job("threshold",
            "code=nr crc=off constellation=%s payload_bits=%.0f sent_bits=%.0f demapper=exact "
            "decoder=bp schedule=flooding iterations=20 fer=%g precision=%g errors=20",
            mapper_of(label_bits), k, label_bits * ceil(k / rate / label_bits), bler, precision_db);
    return AT(r, 0, "threshold_db") - strtod(row->fields[5], NULL);
}

/* Their rates are multiples of 1/3000, so a low one rests on few errors. This asks whether the
 * nearer end of its 95% interval is within a tenth of a dB. */
static bool is_within_their_interval(const bl_row *row, double bler, double excess_db)
{
    const double doubt = 1.96 * sqrt(bler * (1 - bler) / 3000);
    return fabs(excess_db_at(row, bler + copysign(doubt, excess_db), 0.012)) <= 0.1;
}

TEST(sum_product_is_within_a_tenth_of_a_db_of_sionna)
{
    if (!bl_file_exists(SIONNA))
        skip();
    bl_row row;
    bl_text text = text_of(SIONNA);
    size_t points = 0, outside = 0;
    double sum = 0, least = HUGE_VAL, most = -HUGE_VAL;
    bl_text_next_row(&text, &row);
    for (; bl_text_next_row(&text, &row); points++) {
        const double bler = strtod(row.fields[6], NULL);
        double excess_db = excess_db_at(&row, bler, 0.04);
        if (fabs(excess_db) > 0.06) /* too near the limit for that precision */
            excess_db = excess_db_at(&row, bler, 0.012);
        print_message("table %s, MCS %s, %s bits, BLER %s: %+.3f dB\n", row.fields[0],
                      row.fields[1], row.fields[4], row.fields[6], excess_db);
        outside += !(fabs(excess_db) <= 0.1) && !is_within_their_interval(&row, bler, excess_db);
        sum += excess_db;
        least = fmin(least, excess_db);
        most = fmax(most, excess_db);
    }
    print_message(
        "%zu points: ours minus theirs is %+.3f dB in the mean, from %+.3f to %+.3f; %zu outside\n",
        points, sum / (double)points, least, most, outside);
    assert_true(points > 100);
    assert_int_equal(outside, 0);
}

/* An argument chooses tests by a pattern. */
int main(int count, char **arguments)
{
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    RUN(T(the_default_decoder_meets_the_published_points),
        T(sum_product_is_within_a_tenth_of_a_db_of_sionna));
}
