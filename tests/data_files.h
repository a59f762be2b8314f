/* Stored results that a test resumes. */
#ifndef BL_TESTS_DATA_FILES_H
#define BL_TESTS_DATA_FILES_H

#include "tests/support.h"

/* Copies a file of tests/data into the test's own folder. */
static inline void copy_data_file(const char *name, const char *to)
{
    char path[4096], buffer[4096];
    snprintf(path, sizeof path, "%s/tests/data/%s", SOURCE_DIR, name);
    FILE *source = fopen(path, "rb"), *target = fopen(to, "wb");
    if (!source || !target)
        FAIL("cannot copy %s", name);
    for (size_t size; (size = fread(buffer, 1, sizeof buffer, source)) > 0;)
        fwrite(buffer, 1, size, target);
    fclose(source);
    fclose(target);
}

#endif
