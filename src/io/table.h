/* A results table as text, a row at a time, so that each appears as soon as it is done. */
#ifndef BL_IO_TABLE_H
#define BL_IO_TABLE_H

#include "core/names.h"
#include "io/results.h"

#include <stdio.h>

typedef enum { BL_FORMAT_TABLE, BL_FORMAT_CSV, BL_FORMAT_JSON } bl_format;

extern const bl_names bl_format_names;

typedef struct {
    FILE *stream;
    bl_format format;
    const bl_results *results;      /* a copy may take their place between rows */
    size_t columns[BL_MAX_COLUMNS]; /* those of the results that are shown */
    int widths[BL_MAX_COLUMNS];
    size_t column_count, rows_written;
} bl_table;

void bl_table_begin(bl_table *table, const bl_results *results, bl_format format, FILE *stream);
void bl_table_row(bl_table *table, size_t row);
void bl_table_end(bl_table *table);

/* All three, for every row. */
void bl_table_write(const bl_results *results, bl_format format, FILE *stream);

#endif
