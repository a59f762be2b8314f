#include "tests/support.h"

#include "io/results.h"
#include "study/settings/values.h"
#include "text/encoding.h"

#include <ftw.h>
#include <unistd.h>

bl_arena arena;
bl_error error;
static char scratch_folder[] = "/tmp/bicmlab-test-XXXXXX";

void *allocate(size_t count, size_t size)
{
    void *memory = bl_arena_alloc(&arena, count, size);
    if (!memory)
        abort();
    return memory;
}

int enter_scratch_folder(void **state)
{
    (void)state;
    return !mkdtemp(scratch_folder) || chdir(scratch_folder) != 0;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk)
{
    (void)about, (void)kind, (void)walk;
    return remove(path);
}

int leave_scratch_folder(void **state)
{
    (void)state;
    bl_arena_release(&arena);
    return nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    if (!file)
        FAIL("cannot write %s", path);
    fputs(text, file);
    fclose(file);
    return path;
}

bl_text text_of(const char *path)
{
    char *content;
    bl_text text;
    OK(bl_read_utf8(path, 1 << 20, &arena, &content, &error));
    OK(bl_text_open(path, content, &arena, &text, &error));
    return text;
}

double uniform(void)
{
    static unsigned short seed[3] = {1, 2, 3};
    return erand48(seed);
}

double gaussian(void)
{
    const double radius = sqrt(-2 * log(1 - uniform()));
    return radius * cos(2 * M_PI * uniform());
}

const bl_catalogue *catalogue(void)
{
    static bl_catalogue loaded;
    if (!loaded.modcods)
        OK(bl_catalogue_load(&arena, &loaded, &error));
    return &loaded;
}

const bl_constellation *constellation(const char *name)
{
    const bl_constellation *points;
    OK(bl_catalogue_constellation(catalogue(), name, NULL, &arena, &points, &error));
    return points;
}

unsigned index_of(bl_names names, const char *name)
{
    size_t index;
    OK(bl_names_find(names, "name", name, &index, &error));
    return (unsigned)index;
}

bl_link_request default_link(void)
{
    return bl_settings_defaults(BL_SIMULATE).link;
}

const bl_link *create_link(bl_link_request request)
{
    const bl_link *link;
    OK(bl_link_create(&(bl_link_inputs){catalogue(), request}, &arena, &link, NULL, &error));
    return link;
}

test_rig rig_for(const bl_link *link, bl_simd tier)
{
    bl_chain *chain;
    OK(bl_chain_create(link, tier, &arena, &chain, &error));
    return (test_rig){link, chain, bl_chain_view(chain)};
}

test_rig rig_of(bl_link_request request, bl_simd tier)
{
    return rig_for(create_link(request), tier);
}

test_rig transmitted(bl_link_request request, bl_simd tier, const uint8_t *payload)
{
    const bl_link *link = create_link(request);
    bl_chain *chain;
    OK(bl_transmitter_create(link, tier, &arena, &chain, &error));
    bl_chain_transmit(chain, payload);
    return (test_rig){link, chain, bl_chain_view(chain)};
}

bl_status set_all(bl_study *study, const char *settings)
{
    char *text = memcpy(NEW(char, strlen(settings) + 1), settings, strlen(settings) + 1);
    bl_status status = BL_OK;
    for (char *key = strtok(text, " "); key && status == BL_OK; key = strtok(NULL, " ")) {
        char *equals = key + strcspn(key, "=");
        *equals = '\0';
        status = bl_study_set(study, key, equals + 1, &error);
    }
    return status;
}

bl_status try_job(const char *job, const char *settings, bl_results **results)
{
    bl_study *study;
    OK(bl_study_create(job, &study, &error));
    bl_status status = set_all(study, settings);
    if (status == BL_OK)
        status = bl_study_run(study, results, &error);
    bl_study_destroy(study);
    if (status == BL_OK)
        bl_arena_adopt(&arena, &(*results)->arena);
    return status;
}

const bl_results *job(const char *name, const char *format, ...)
{
    char settings[2000];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(settings, sizeof settings, format, arguments);
    va_end(arguments);
    bl_results *results;
    OK(try_job(name, settings, &results));
    return results;
}
