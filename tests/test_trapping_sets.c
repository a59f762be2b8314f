/* The search for trapping sets against their published numbers, and the tilted laws of LLRs against
 * closed forms. */
#include "rare/floor/code_sets.h"
#include "rare/floor/copies.h"
#include "tests/rare_links.h"

static bl_code_sets sets_of(const char *code)
{
    bl_link_request request = default_link();
    request.codec.code = code;
    request.constellation = "bpsk";
    const bl_trial_source source = {create_link(request), .machine = {bl_simd_best(), 2}};
    bl_code_sets sets;
    OK(bl_code_sets_create(&source, 0, &arena, &sets, &error));
    return sets;
}

/* With their shifts. `example` gets one of them. */
static size_t count_of(const bl_code_sets *sets, bl_set_list list, size_t a, size_t b,
                       const bl_bit_set **example)
{
    size_t count = 0;
    for (const bl_bit_set *set = list.sets; set < list.sets + list.count; set++) {
        if (set->size == a && set->odd_checks == b) {
            count += bl_count_shifts(&sets->costed.graph, set);
            *example = set;
        }
    }
    return count;
}

static size_t failed_checks_of(const bl_code_sets *sets, const bl_bit_set *set, size_t shift)
{
    if (!set)
        FAIL("no such set was found");
    const bl_graph *const graph = &sets->costed.graph;
    uint8_t *const word = NEW(uint8_t, graph->bits);
    for (size_t n = 0; n < set->size; n++)
        word[graph->position[bl_shifted_bit(set->bits[n], shift, graph->z)]] = 1;
    return bl_ldpc_failed_checks(sets->link->codec->ldpc, word);
}

TEST(the_tanner_code_has_its_known_sets)
{
    static const size_t known[][3] = {
        {4, 4, 465}, {5, 3, 155}, {7, 3, 930}, {8, 2, 465}, {10, 2, 1395}};
    const bl_code_sets sets = sets_of(DATA_DIR "tanner155.qc");
    assert_int_equal(sets.costed.graph.z, 31);
    for (size_t k = 0; k < BL_COUNT(known); k++) {
        const bl_bit_set *example = NULL;
        assert_int_equal(count_of(&sets, sets.list, known[k][0], known[k][1], &example),
                         known[k][2]);
        assert_int_equal(failed_checks_of(&sets, example, 17), known[k][1]);
    }
}

TEST(the_margulis_code_has_1320_copies_of_its_worst_set)
{
    const bl_code_sets sets = sets_of(DATA_DIR "margulis2640.alist");
    const bl_bit_set *example = NULL;
    bl_set_list copies;
    assert_true(count_of(&sets, sets.list, 14, 4, &example) > 0);
    assert_true(count_of(&sets, sets.list, 12, 4, &example) > 0);
    OK(bl_find_copies(&sets.costed, example, NULL, &arena, &copies, &error));
    assert_int_equal(count_of(&sets, copies, 12, 4, &example), 1320);
}

/* Its parity bits stand in another order in the codeword than in the graph. */
TEST(a_light_word_of_a_dvb_code_is_a_codeword_at_any_shift)
{
    const bl_code_sets sets = sets_of("dvbs2-normal-2_3");
    const bl_bit_set *example = NULL;
    size_t codewords = 0;
    assert_true(count_of(&sets, sets.list, 9, 0, &example) >= 360);
    for (size_t shift = 0; shift < 360; shift += 40)
        codewords += failed_checks_of(&sets, example, shift) == 0;
    assert_true(codewords >= 8); /* one shift may meet the edge that the first check lacks */
}

static bl_llr_law *law_of(const char *points, const char *channel, double snr)
{
    bl_link_request request = default_link();
    request.constellation = points;
    request.channel.kind = index_of(bl_channel_names, channel);
    bl_llr_law *law;
    OK(bl_llr_law_create(create_link(request), bl_simd_best(), 10 * log10(snr), &arena, &law,
                         &error));
    return law;
}

/* BPSK has E e^(-theta L) = e^(-4 theta (1 - theta) Es/N0), and on Rayleigh fading the inverse of 1
 * + 4 theta (1 - theta) Es/N0. QPSK is two of it at half the SNR. */
TEST(tilted_laws_have_their_closed_forms)
{
    NEAR(bl_label_bits_cost(law_of("bpsk", "awgn", 2), 1), 2, 1e-3);
    NEAR(bl_label_bits_cost(law_of("bpsk", "rayleigh", 20), 1), log(21), 3e-3);
    NEAR(bl_label_bits_cost(law_of("qpsk", "rayleigh", 20), 3), log(21), 3e-3);
    bl_llr_law *const law = law_of("qpsk", "awgn", 3);
    const double theta = bl_tilt_thetas[3];
    const bl_tilt *both, *second;
    OK(bl_llr_law_tilt(law, 3, 3, &both, &error));
    OK(bl_llr_law_tilt(law, 2, 3, &second, &error));
    NEAR(both->log_mean, -4 * theta * (1 - theta) * 3, 1e-3);

    enum { DRAWS = 20000 };
    bl_rng rng = bl_rng_for(1, 2);
    double means[2] = {0};
    for (size_t n = 0; n < DRAWS; n++) {
        float llrs[BL_MAX_LABEL_BITS];
        bl_draw_tilted(law, second, &rng, llrs);
        means[0] += llrs[0] / (double)DRAWS;
        means[1] += llrs[1] / (double)DRAWS;
    }
    NEAR(means[0], 6, 4 * sqrt(12.0 / DRAWS));
    NEAR(means[1], 6 * (1 - 2 * theta), 4 * sqrt(12.0 / DRAWS));
}

int main(void)
{
    RUN(T(the_tanner_code_has_its_known_sets),
        T(the_margulis_code_has_1320_copies_of_its_worst_set),
        T(a_light_word_of_a_dvb_code_is_a_codeword_at_any_shift),
        T(tilted_laws_have_their_closed_forms));
}
