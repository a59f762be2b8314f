/* Every column of `evolution`, against published thresholds and an independent calculation. */
#include "tests/columns.h"

#define UNTIL_IT_STALLS "unlimited=true schedule=flooding "

/* Ryan and Lin, Channel Codes, example 9.2, give the noise's deviation to three decimals. */
TEST(regular_codes_have_their_published_thresholds)
{
    job_row r = run_job("evolution", UNTIL_IT_STALLS "constellation=bpsk protograph=%s",
                        write_file("three.txt", "3 3\n"));
    expect(r, "threshold_db", -to_db(2 * 0.881 * 0.881), 0.007);
    expect(r, "ebn0_db", -to_db(0.881 * 0.881), 0.007);
    expect(r, "capacity_db", 0.187 - to_db(2), 0.001);
    expect(r, "code_rate", 0.5, 0);
    expect(r, "efficiency", 0.5, 0);
    r = run_job("evolution", UNTIL_IT_STALLS "constellation=qam16 protograph=three.txt");
    expect(r, "threshold_db", 6.409, 0.01);
}

/* AR4JA of rate 1/2 has parallel edges, a punctured column and one of degree 1. */
TEST(columns_go_to_their_label_bits)
{
    write_file("ar4ja.txt", "1 2 0 0 0\n0 3 1 1 1\n0 1 2 2 1\n");
    const job_row r = run_job("evolution", UNTIL_IT_STALLS
                              "constellation=qam16 protograph=ar4ja.txt label_bits=0,-,2,3,1");
    expect(r, "threshold_db", 5.866, 0.01);
    expect(r, "code_rate", 0.5, 0);
}

/* With one iteration and one check on three bits, a bit is wrong about as often as two are swapped:
 * 2 Q(sqrt(4 Es/N0)), which is 1e-6 at 7.77 dB. Far below saturation an amplifier changes nothing.
 */
TEST(a_code_is_judged_after_its_iterations)
{
    write_file("parity.qc", "0 0 0\n");
    job_row r = run_job("evolution", "code=parity.qc code_format=shifts circulant_size=5 "
                                     "constellation=bpsk iterations=1 schedule=layered,flooding");
    expect(r, "threshold_db", 7.77, 0.1);
    expect(in_row(r, 1), "threshold_db", value_of(r, "threshold_db"), 0.004);
    expect(r, "payload_bits", 10, 0);
    expect(r, "symbols", 15, 0);
    expect(r, "decoder_version", 2, 0);
    r = run_job("evolution",
                UNTIL_IT_STALLS "constellation=bpsk protograph=three.txt " LINEAR_AMPLIFIER);
    expect(r, "ebn0_db", -to_db(0.881 * 0.881), 0.04);
    expect_linear_back_offs(r);
}

TEST(faulty_protographs_are_refused)
{
    static const struct {
        const char *content, *settings, *words;
    } rows[] = {{"3 3\n3\n", "", "bad.txt:2: expected 2 numbers"},
                {"3 -1\n", "", "bad.txt:1: '-1' is not a number of edges"},
                {"3 3 0\n", "", "column 3 has no edge"},
                {"2 2\n2 2\n", "", "more columns than rows"},
                {"3 3\n", "label_bits=0", "one item for each of the 2 columns"},
                {"3 3\n", "label_bits=0,2", "label bits from 0 to 1"},
                {"3 3\n", "label_bits=0,0", "bit 1 carries 0"},
                {"3 3\n", "label_bits=*,-", "for a rate below 1"},
                {"3 3\n", "code=wifi-648-1_2", "either a modcod or code, or a protograph"}};
    for (size_t n = 0; n < COUNT_OF(rows); n++) {
        char settings[200];
        bl_results *r;
        snprintf(settings, sizeof settings, "constellation=qpsk protograph=%s %s",
                 write_file("bad.txt", rows[n].content), rows[n].settings);
        REFUSED(try_job("evolution", settings, &r), rows[n].words);
    }
}

TEST(every_column_is_checked)
{
    check_common_columns("evolution", "protograph=three.txt iterations=5");
    require_every_column_checked("evolution");
    require_documented_columns("evolution");
}

int main(void)
{
    RUN(T(regular_codes_have_their_published_thresholds), T(columns_go_to_their_label_bits),
        T(a_code_is_judged_after_its_iterations), T(faulty_protographs_are_refused),
        T(every_column_is_checked));
}
