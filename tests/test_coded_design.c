/* optimize --objective threshold, on short frames and with little effort. */
#include "io/results.h"
#include "tests/support.h"

#define SEARCH "fer=0.2 errors=30 precision=0.03 iterations=15 "

TEST(a_poor_ring_ratio_is_mended_and_the_result_repeats_in_a_threshold_search)
{
    const char *link = SEARCH "modcod=dvbs2/16apsk-3/4/short channel=hard-limiter";
    const bl_results *r =
        job("optimize", "%s objective=threshold ratios=1.6 effort=0.2 save=rings.csv", link);
    const bl_results *standard = job("threshold", "%s", link);
    assert_true(AT(r, 0, "threshold_db") < AT(standard, 0, "threshold_db") + 0.05);
    const bl_history history = r->extras[0].history;
    assert_true(history.values[0] > history.values[history.count - 1] + 0.5);
    const bl_results *again =
        job("threshold", "%s constellation=rings.csv ibo=%.2f", link, AT(r, 0, "ibo_db"));
    NEAR(AT(again, 0, "threshold_db"), AT(r, 0, "threshold_db"), 0.002);
}

/* DVB-S2 reads the columns backwards for 8PSK at rate 3/5, and at no other rate. */
TEST(the_column_order_is_chosen_as_well_as_the_standard_chose_it)
{
    const char *link = SEARCH "code=dvbs2-normal-3_5 constellation=8psk";
    const bl_results *orders = job("threshold", "%s interleaver=012,210", link);
    const bl_results *r =
        job("optimize", "%s objective=threshold interleaver=best effort=0.3", link);
    assert_true(AT(orders, 1, "high_db") < AT(orders, 0, "low_db"));
    assert_int_equal(bl_results_text(r, 0, "column_order")[0], '2');
    NEAR(AT(r, 0, "threshold_db"), AT(orders, 1, "threshold_db"), 0.06);
}

/* Clipping draws this constellation's two rings together. The rate hardly minds, but the code does.
 */
TEST(the_default_back_off_suits_the_code_and_not_only_the_rate)
{
    const char *link =
        "fer=0.2 errors=30 precision=0.03 modcod=dvbs2x/16apsk-1/2-L channel=hard-limiter";
    const bl_results *chosen = job("threshold", "%s", link);
    const double for_rate =
        AT(job("capacity", "constellation=dvbs2x/16apsk-1/2-L channel=hard-limiter csat_n=8"), 0,
           "ibo_db");
    assert_true(AT(chosen, 0, "high_db") <
                AT(job("threshold", "%s ibo=%g", link, for_rate), 0, "low_db") - 0.05);
}

int main(void)
{
    RUN(T(the_default_back_off_suits_the_code_and_not_only_the_rate),
        T(a_poor_ring_ratio_is_mended_and_the_result_repeats_in_a_threshold_search),
        T(the_column_order_is_chosen_as_well_as_the_standard_chose_it));
}
