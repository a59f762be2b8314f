/* What the fast decoder loses against sum-product, in dB, on the links that
 * configs/fast-against-bp.yaml does not reach.
 *
 * Both decode the same frames at one SNR, where FER is about 0.3. So only the frames on which they
 * differ make the gap uncertain, by about 0.005 dB. The waterfall's slope turns their two error
 * rates into dB. */
#include "tests/all_links.h"

#include <gsl/gsl_cdf.h>

#define LARGEST_GAP_DB 0.03
#define BITS_OF_RUN 2e7

static const link_list *chosen;

/* The x for which FER = Q(x). */
static double depth_at(const named_link *link, const char *decoder, double esn0_db)
{
    const double fer = AT(job("simulate", "%s decoder=%s esn0=%.3f errors=1e9 max_frames=%.0f",
                              link->settings, decoder, esn0_db, BITS_OF_RUN / (double)link->bits),
                          0, "fer");
    assert_true(fer > 0 && fer < 1);
    return gsl_cdf_ugaussian_Qinv(fer);
}

static double gap_db(const named_link *link, double esn0_db)
{
    const double stride_db = 10 / sqrt((double)link->bits);
    const double fast = depth_at(link, "fast", esn0_db);
    const double slope = (fast - depth_at(link, "fast", esn0_db - stride_db)) / stride_db;
    assert_true(slope > 0);
    return (depth_at(link, "bp", esn0_db) - fast) / slope;
}

TEST(the_fast_decoder_is_close_to_sum_product)
{
    size_t links = 0, too_far = 0;
    for (const named_link *link = chosen->links; link < chosen->links + chosen->count; link++) {
        if (link->is_dvb)
            continue;
        const double esn0_db = waterfall_db(link), gap = gap_db(link, esn0_db);
        print_message("%-28s %6.2f dB: fast needs %+.3f dB\n", link->name, esn0_db, gap);
        links++;
        too_far += !(fabs(gap) <= LARGEST_GAP_DB);
    }
    print_message("in all: %zu links, %zu too far\n", links, too_far);
    assert_true(links > 0);
    assert_int_equal(too_far, 0);
}

int main(int count, char **arguments)
{
    chosen = chosen_links(count, arguments);
    RUN(T(the_fast_decoder_is_close_to_sum_product));
}
