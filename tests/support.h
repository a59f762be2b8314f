/* What the tests share. */
#ifndef BL_TESTS_SUPPORT_H
#define BL_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "channel/channel.h"
#include "link/chain.h"
#include "setup/setup.h"

#include <bicmlab/bicmlab.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SHARED_DIR SOURCE_DIR "/../shared"
#define SKIPPED 77

/* Released when the program ends. */
extern bl_arena arena;
extern bl_error error;

#define NEW(type, count) ((type *)allocate(count, sizeof(type)))
void *allocate(size_t count, size_t size);

/* cmocka leaves a failed test by longjmp; the abort tells the static analyser so. */
#define FAIL(...)              \
    do {                       \
        fail_msg(__VA_ARGS__); \
        abort();               \
    } while (0)

#define OK(call)                       \
    do {                               \
        if ((call) != BL_OK)           \
            FAIL("%s", error.message); \
    } while (0)

#define REFUSED(call, words)                                           \
    do {                                                               \
        if ((call) != BL_BAD_INPUT)                                    \
            FAIL("not refused, though it should be with '%s'", words); \
        if (!strstr(error.message, words))                             \
            FAIL("the message '%s' lacks '%s'", error.message, words); \
    } while (0)

#define NEAR(actual, expected, tolerance)                                \
    do {                                                                 \
        const double actual_ = (actual), expected_ = (expected);         \
        if (!(fabs(actual_ - expected_) <= (tolerance)))                 \
            FAIL("%s is %.10g, not %.10g", #actual, actual_, expected_); \
    } while (0)

#define TEST(name) static void name(void **state __attribute__((unused)))
#define RUN(...)                                     \
    const struct CMUnitTest tests[] = {__VA_ARGS__}; \
    return cmocka_run_group_tests(tests, enter_scratch_folder, leave_scratch_folder)
#define T cmocka_unit_test

#define EACH_TIER(tier)                                                 \
    for (bl_simd tier = BL_SIMD_PORTABLE; tier < BL_SIMD_COUNT; tier++) \
        if (bl_simd_available(tier))

/* Tests run in an empty folder of their own. */
int enter_scratch_folder(void **state);
int leave_scratch_folder(void **state);
const char *write_file(const char *path, const char *text);
bl_text text_of(const char *path);

/* A seeded generator that has nothing in common with the library's. */
double uniform(void);
double gaussian(void);

const bl_catalogue *catalogue(void);

const bl_constellation *constellation(const char *name);
unsigned index_of(bl_names names, const char *name);
bl_link_request default_link(void);
const bl_link *create_link(bl_link_request request);

/* A link, one of its chains, and the view of that chain's latest frame. */
typedef struct {
    const bl_link *link;
    bl_chain *chain;
    bl_frame_view view;
} test_rig;

test_rig rig_for(const bl_link *link, bl_simd tier);
test_rig rig_of(bl_link_request request, bl_simd tier);

/* Its chain has sent this payload, one bit a byte, through the whole transmitter. */
test_rig transmitted(bl_link_request request, bl_simd tier, const uint8_t *payload);

/* Settings are written as "key=value key=value". */
bl_status set_all(bl_study *study, const char *settings);

/* The results last until the end. */
bl_status try_job(const char *job, const char *settings, bl_results **results);
const bl_results *job(const char *name, const char *format, ...) BL_PRINTF(2, 3);
#define AT bl_results_number

#endif
