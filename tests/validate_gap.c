/* What the fast decoder loses against sum-product, in dB, on the links that
 * configs/fast-against-bp.yaml does not reach.
 *
 * Both decode the same frames at one SNR, where FER is about 0.3. So only the frames on which they
 * differ make the gap uncertain, by about 0.005 dB. The waterfall's slope turns their two error
 * rates into dB. */
#include "tests/all_links.h"

#include <gsl/gsl_cdf.h>

#define LARGEST_GAP_DB 0.03
#define LARGEST_GAP_ALONE_DB 0.09 /* retries could otherwise hide a fault */
#define BITS_OF_RUN 1.6e7

static const link_list *chosen;

/* The x for which FER = Q(x). */
static double depth_at(const named_link *link, const char *decoder, double esn0_db, double bits)
{
    const double fer = AT(job("simulate", "%s %s esn0=%.3f errors=1e9 max_frames=%.0f",
                              link->settings, decoder, esn0_db, bits / (double)link->bits),
                          0, "fer");
    assert_true(fer > 0 && fer < 1);
    return gsl_cdf_ugaussian_Qinv(fer);
}

typedef struct {
    double with_retries, alone;
} gap;

static gap gap_db(const named_link *link, double esn0_db, double bits)
{
    const double stride_db = 10 / sqrt((double)link->bits);
    const double alone = depth_at(link, "retry=off", esn0_db, bits);
    const double slope =
        (alone - depth_at(link, "retry=off", esn0_db - stride_db, bits)) / stride_db;
    const double exact = depth_at(link, "decoder=bp", esn0_db, bits);
    assert_true(slope > 0);
    return (gap){(exact - depth_at(link, "decoder=fast", esn0_db, bits)) / slope,
                 (exact - alone) / slope};
}

/* Each of ATSC's codes is taken with its smallest and its largest constellation. */
static bool is_taken(const named_link *link)
{
    const char *const name = link->name;
    return !link->is_dvb && (!strstr(name, "atsc3/") || strstr(name, "/qpsk") ||
                             strstr(name, strstr(name, "/short") ? "/256qam" : "/4096qam"));
}

/* A gap near the limit is measured again, more finely. */
TEST(the_fast_decoder_is_close_to_sum_product)
{
    size_t links = 0, too_far = 0;
    for (const named_link *link = chosen->links; link < chosen->links + chosen->count; link++) {
        if (!is_taken(link))
            continue;
        const double esn0_db = waterfall_db(link);
        gap found = gap_db(link, esn0_db, BITS_OF_RUN);
        if (fabs(found.with_retries) > LARGEST_GAP_DB - 0.005)
            found = gap_db(link, esn0_db, 4 * BITS_OF_RUN);
        print_message("%-28s %6.2f dB: fast needs %+.3f dB, and %+.3f without retries\n",
                      link->name, esn0_db, found.with_retries, found.alone);
        links++;
        too_far +=
            !(fabs(found.with_retries) <= LARGEST_GAP_DB && found.alone <= LARGEST_GAP_ALONE_DB);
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
