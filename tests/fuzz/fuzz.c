/* libFuzzer targets, one for each parser. BICMLAB_FUZZ names it, and the input's first byte chooses
 * its options. */
#include "channel/channel.h"
#include "link/chain.h"
#include "study/plan.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static char path[64];

static void constellation(unsigned option, bl_arena *arena, bl_error *error)
{
    const bl_points_options options = {option % 4, option / 4 % 4 % 3, option / 64 % 2,
                                       option & 16 ? "radius,angle_deg,label" : NULL,
                                       .labels = option & 32 ? path : NULL};
    const bl_constellation *points;
    bl_document document;
    if (bl_document_read(path, 1 << 20, arena, &document, error) == BL_OK)
        bl_constellation_read(&document, &options, arena, &points, error);
}

/* Whatever is accepted must encode to a word that the decoder takes for a codeword. */
static void code(unsigned option, bl_arena *arena, bl_error *error)
{
    /* The top two bits choose code_rows for tables of addresses or checks, and else the lifting. */
    const bl_code_form form = option % 8;
    const bool has_rows = form == BL_FORM_ADDRESSES || form == BL_FORM_CHECKS;
    const bl_code_options options = {form, (const size_t[]){0, 3, 70, 0}[option / 8 % 4],
                                     option & 32 ? 1440 : 0, .rows = has_rows ? option / 64 : 0,
                                     .lifting = has_rows ? 0 : (option / 64 + 2) % 3};
    const bl_ldpc *ldpc;
    bl_document document;
    if (bl_document_read(path, 1 << 20, arena, &document, error) != BL_OK ||
        bl_code_read(&document, &options, arena, &ldpc, error) != BL_OK || ldpc->n > 5000)
        return;
    bl_link_inputs inputs = {
        &(bl_catalogue){0}, bl_settings_defaults(BL_SIMULATE).link, {.ldpc = ldpc}};
    const bl_link *link;
    bl_chain *chain;
    inputs.request.codec.code = path;
    inputs.request.constellation = "bpsk";
    inputs.request.codec.rate_matching.puncture = "none";
    if (bl_link_create(&inputs, arena, &link, NULL, error) != BL_OK ||
        bl_chain_create(link, bl_simd_best(), arena, &chain, error) != BL_OK)
        abort();
    const bl_frame_outcome outcome = bl_chain_run(chain, &(bl_random){0}, 1e-3);
    if (outcome.iterations > 0 || outcome.bit_errors > 0)
        abort();
}

static void permutation(unsigned option, bl_arena *arena, bl_error *error)
{
    const bl_interleaver *interleaver;
    bl_interleaver_create(path, 0, 1 + option % 4, 1 + option / 4 % 16, arena, &interleaver, error);
}

/* Amplifiers, taps and rotation matrices. */
static void table(unsigned option, bl_arena *arena, bl_error *error)
{
    bl_channel_options options = bl_settings_defaults(BL_SIMULATE).link.channel;
    size_t kind;
    const bl_channel *channel;
    bl_names_contain(bl_channel_names, option % 3 ? "measured" : "taps", &kind);
    options.amplifier_file = options.taps_file = path;
    options.ofdm.fft_size = 1024;
    if (option % 3 == 2)
        bl_matrix_read(path, arena, &(bl_matrix){0}, error);
    else if (bl_channel_create(bl_channel_kind_at(kind), &options, arena, &channel, error) == BL_OK)
        bl_channel_fit(channel, (bl_channel_use){1, 1, 1}, arena, &channel, error);
}

/* As far as its list of points: going further would open the files that it names. */
static void study(unsigned option, bl_arena *arena, bl_error *error)
{
    (void)option;
    bl_study *loaded;
    bl_plan plan;
    if (bl_study_load(path, &loaded, error) != BL_OK)
        return;
    bl_plan_expand(loaded, arena, &plan, error);
    bl_study_destroy(loaded);
}

static void remove_input(void)
{
    remove(path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const struct {
        const char *name;
        void (*parse)(unsigned option, bl_arena *arena, bl_error *error);
    } targets[] = {{"constellation", constellation},
                   {"code", code},
                   {"permutation", permutation},
                   {"table", table},
                   {"study", study}};
    size_t target;
    const char *const name = getenv("BICMLAB_FUZZ");
    if (!name || !bl_names_contain(BL_NAMES(targets), name, &target))
        abort();
    if (!path[0]) {
        snprintf(path, sizeof path, "input-%ld.txt", (long)getpid());
        atexit(remove_input);
    }
    if (size == 0)
        return 0;
    remove(path); /* truncating a file would make some file systems write it out */
    FILE *const file = fopen(path, "wb");
    if (!file || fwrite(data + 1, 1, size - 1, file) != size - 1 || fclose(file) != 0)
        abort();
    bl_arena arena = {0};
    bl_error error;
    targets[target].parse(data[0], &arena, &error);
    bl_arena_release(&arena);
    return 0;
}
