/* The fast decoder against sum-product, on each of DVB's MODCODs, frame by frame.
 *
 * At the fast decoder's FER 0.02, each frame that it loses is given to sum-product. Those that
 * sum-product decodes only in its last iterations are the price of eight bits: a few thousandths of
 * a dB. Any that it decodes with ease point to a fault. */
#include "tests/all_links.h"

static const link_list *chosen;

enum { FRAMES = 3000, WITH_EASE = 35 };

typedef struct {
    size_t lost, decodable, easy;
} tally;

static tally compare(const char *modcod, double esn0_db)
{
    bl_link_request options = default_link();
    options.modcod = modcod;
    tally sum = {0};
#pragma omp parallel
    {
        test_rig fast, exact;
#pragma omp critical
        {
            options.codec.decoder.kind = BL_DECODER_FAST;
            fast = rig_of(options, bl_simd_best());
            options.codec.decoder.kind = BL_DECODER_BP;
            exact = rig_of(options, bl_simd_best());
        }
#pragma omp for schedule(dynamic)
        for (uint64_t frame = 0; frame < FRAMES; frame++) {
            const bl_random random = {2, 0, frame};
            if (bl_chain_run(fast.chain, &random, pow(10, -esn0_db / 10)).bit_errors == 0)
                continue;
            const bl_frame_outcome outcome =
                bl_chain_run(exact.chain, &random, pow(10, -esn0_db / 10));
#pragma omp critical
            {
                sum.lost++;
                sum.decodable += outcome.bit_errors == 0;
                sum.easy += outcome.bit_errors == 0 && outcome.iterations <= WITH_EASE;
            }
        }
    }
    return sum;
}

TEST(the_fast_decoder_loses_little_that_sum_product_decodes)
{
    tally total = {0};
    size_t faulty = 0;
    for (const named_link *link = chosen->links; link < chosen->links + chosen->count; link++) {
        if (!link->is_dvb)
            continue;
        const char *const name = link->name;
        const double esn0_db =
            AT(job("threshold", "modcod=%s fer=0.02 errors=1 precision=0.05", name), 0,
               "threshold_db");
        const tally found = compare(name, esn0_db);
        print_message("%-28s %6.2f dB: lost %3zu, sum-product decodes %2zu, with ease %zu\n", name,
                      esn0_db, found.lost, found.decodable, found.easy);
        faulty += found.decodable > 5 + 2 * found.lost / 3 || found.easy > 3 + found.lost / 10;
        total = (tally){total.lost + found.lost, total.decodable + found.decodable,
                        total.easy + found.easy};
    }
    print_message("in all: lost %zu, sum-product decodes %zu, with ease %zu\n", total.lost,
                  total.decodable, total.easy);
    assert_true(total.lost > 0);
    assert_int_equal(faulty, 0);
}

int main(int count, char **arguments)
{
    chosen = chosen_links(count, arguments);
    RUN(T(the_fast_decoder_loses_little_that_sum_product_decodes));
}
