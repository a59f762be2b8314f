/* Links whose rare errors are known, for test_rare.c and validate_rare.c. */
#ifndef BL_TESTS_RARE_LINKS_H
#define BL_TESTS_RARE_LINKS_H

#include "tests/support.h"

#include <stdbool.h>

#define DATA_DIR SOURCE_DIR "/tests/data/"
#define BPSK_FLOODING "constellation=bpsk decoder=bp schedule=flooding "
#define TANNER "code=" DATA_DIR "tanner155.qc "
#define ONE_BIT "constellation=bpsk frame_bits=1 "
#define THREE_TIMES "code=three.txt code_format=checks code_length=3 constellation=bpsk decoder=bp "

static inline void write_repetition_code(void)
{
    write_file("three.txt", "1 2\n2 3\n");
}

/* This word is too heavy for the floor's search, and long enough for frames to carry their own SNR.
 * Min-sum adds up all its LLRs. */
#define MANY_TIMES                                                                         \
    "code=many.txt code_format=checks code_length=256 constellation=bpsk decoder=min-sum " \
    "min_sum_scale=1 iterations=2 "

static inline void write_long_repetition_code(void)
{
    char checks[256 * 8] = "";
    for (int bit = 2; bit <= 256; bit++)
        bl_append(checks, sizeof checks, "\n", "1 %d", bit);
    write_file("many.txt", checks);
}

/* A bit that is sent any number of times on AWGN: Q(sqrt(2 Eb/N0)). */
static inline double ber_on_awgn(double ebn0_db)
{
    return erfc(pow(10, ebn0_db / 20)) / 2;
}

/* 802.11n's code of 1944 bits and rate 1/2, and beside it 81 more bits that are each sent 13 times.
 * They give it a floor that is known, and that its waterfall seldom meets. */
static inline void write_code_with_floor(void)
{
    enum { COLUMNS = 24, ROWS = 12, COPIES = 13 };
    char text[6000] = "37 24 81", line[200];
    FILE *const wifi = fopen(SOURCE_DIR "/data/ldpc/wifi-1944-1_2.txt", "r");
    assert_true(wifi && fgets(line, sizeof line, wifi));
    for (int row = 0; row < ROWS + COPIES - 1; row++) {
        bl_append(text, sizeof text, "\n", "%d", row < ROWS ? -1 : 0);
        if (row < ROWS) {
            assert_non_null(fgets(line, sizeof line, wifi));
            bl_append(text, sizeof text, " ", "%s", strtok(line, "\n"));
        }
        for (int column = row < ROWS ? COLUMNS : 0; column < COLUMNS + COPIES - 1; column++)
            bl_append(text, sizeof text, " ", "%d", column == COLUMNS + row - ROWS ? 0 : -1);
    }
    fclose(wifi);
    write_file("floor.qc", text);
}

/* Its floor with QPSK. */
static inline double planted_fer(double esn0_db)
{
    return 81 * ber_on_awgn(esn0_db + 10 * log10(13 / 2.0));
}

/* A bit that is repeated on Rayleigh fading, with maximal-ratio combining of L copies: p^L times
 * the sum over k < L of C(L - 1 + k, k) (1 - p)^k, where p is the error rate of one copy. */
static inline double ber_on_rayleigh(double ebn0_db, int copies)
{
    const double snr = pow(10, ebn0_db / 10) / copies;
    const double p = 0.5 / (1 + snr) / (1 + sqrt(snr / (1 + snr)));
    double sum = 0, choices = 1;
    for (int k = 0; k < copies; k++) {
        sum += choices * pow(1 - p, k);
        choices *= (double)(copies + k) / (k + 1);
    }
    return pow(p, copies) * sum;
}

/* `name` is a column that has `name`_low and `name`_high beside it. With a `reach` of 1 this is the
 * 95% interval, and with 2 one of about four deviations. */
static inline bool interval_holds(const bl_results *r, size_t row, const char *name, double truth,
                                  double reach)
{
    char low[40], high[40];
    snprintf(low, sizeof low, "%s_low", name);
    snprintf(high, sizeof high, "%s_high", name);
    const double value = AT(r, row, name);
    return truth >= value * pow(AT(r, row, low) / value, reach) &&
           truth <= value * pow(AT(r, row, high) / value, reach);
}

#endif
