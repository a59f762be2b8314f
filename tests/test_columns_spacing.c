/* Every column of `spacing`. */
#include "tests/columns.h"

/* Of 24 vectors, number v has its components in the cells v and v + 1, cyclically. Cell c is then
 * sent at 12 (c mod 2) + c / 2. So the 12 even vectors are 12 cells apart, 11 odd ones 11 cells,
 * and the last 23. */
TEST(distances_after_a_delay_and_two_rows)
{
    const double within[] = {0, 11, 23, 24}, distances[] = {10, 11, 22, 23};
    const job_row r = run_job("spacing", "constellation=qpsk frame_bits=48 rotation=standard "
                                         "separation=row-column distance=10,11,22.5,23");
    expect(r, "least_cells", 11, 0);
    expect(r, "median_cells", 12, 0);
    expect(r, "vectors", 24, 0);
    for (size_t row = 0; row < COUNT_OF(within); row++) {
        expect(in_row(r, row), "distance_cells", distances[row], 0);
        expect(in_row(r, row), "vectors_within", within[row], 0);
    }
}

/* EN 302 755 gives its short rate 1/2 frame 7032 payload bits in 16 200. Two symbols make a vector
 * of 4 dimensions. */
TEST(the_sizes_of_a_standards_frame)
{
    const job_row r =
        run_job("spacing", "modcod=dvbt2/16qam-1/2/short rotation=standard dimensions=4");
    expect(r, "payload_bits", 7032, 0);
    expect(r, "symbols", 4050, 0);
    expect(r, "vectors", 2025, 0);
    expect(r, "efficiency", 7032 / 4050.0, 1e-15);
    expect(r, "decoder_version", 2, 0);
}

TEST(every_column_is_checked)
{
    check_common_columns("spacing", "frame_bits=48 rotation=standard");
    require_every_column_checked("spacing");
    require_documented_columns("spacing");
}

int main(void)
{
    RUN(T(distances_after_a_delay_and_two_rows), T(the_sizes_of_a_standards_frame),
        T(every_column_is_checked));
}
