/* The results of a study: one table, with a row per point. Its columns hold the settings of each
 * point and what was found there. Every job's output, on screen, in HDF5 or in a figure, comes from
 * this table. */
#ifndef BL_IO_RESULTS_H
#define BL_IO_RESULTS_H

#include "points/constellation.h"

#include <bicmlab/results.h>

#define BL_MAX_ROWS ((size_t)100000)
#define BL_MAX_COLUMNS ((size_t)256)
#define BL_MAX_STORED_POINTS ((size_t)1 << 24) /* of all the constellations in one table */

typedef enum { BL_COLUMN_REAL, BL_COLUMN_COUNT, BL_COLUMN_TEXT } bl_column_type;

/* Where a column is printed. Every column is stored. */
typedef enum { BL_SHOW_NEVER, BL_SHOW_IN_DATA, BL_SHOW_ALWAYS } bl_visibility;

typedef struct {
    const char *name;
    bl_column_type type;
    const char *unit;
    bl_visibility visibility; /* "data" is CSV and JSON */
    bool is_setting;
} bl_column_spec;

/* A missing value is NAN or "". Counts are exact up to 2^53. */
typedef union {
    double number;
    const char *text;
} bl_value;

typedef struct {
    bl_column_spec spec;
    bl_value *values; /* by row */
} bl_column;

/* An optimiser's objective, step by step. */
typedef struct {
    const double *values;
    size_t count;
    const char *unit;
} bl_history;

/* What a row has beside its values. */
typedef struct {
    bool has_result;    /* false until its point has run; only such rows are left out of a file */
    bool is_unfinished; /* it has a journal, and no more */
    const bl_constellation *constellation;
    bl_history history;
    const double *journal; /* see core/journal.h */
    size_t journal_length;
} bl_row_extras;

/* Which part of a study a table is. */
typedef struct {
    size_t index, count;         /* a count of 0 for the whole */
    const char *points_checksum; /* of the whole study's points, and of how they are dealt */
    const char *rules_checksum;  /* of their stop rules */
    bool is_finished;
} bl_shard;

struct bl_results {
    bl_arena arena; /* holds everything that the table points to */
    const char *job, *study, *title;
    size_t rows, capacity;
    bl_column columns[BL_MAX_COLUMNS];
    size_t column_count;
    bl_row_extras *extras; /* by row */
    size_t stored_points;
    bl_shard shard;
};

bl_status bl_results_create(size_t rows, bl_results **out, bl_error *error);

/* Adds a column of missing values, unless one of that name is there. */
bl_status bl_results_add_column(bl_results *results, bl_column_spec spec, bl_error *error);

/* Adds a row of missing values. */
bl_status bl_results_add_row(bl_results *results, bl_error *error);

void bl_results_move_last(bl_results *results, const char *name);

/* Gives a row the values and extras of a row of another table, whose columns it has and whose
 * memory it shares. */
void bl_results_copy_row(const bl_results *from, size_t from_row, bl_results *to, size_t to_row);

/* NULL if there is none. */
const bl_column *bl_results_column(const bl_results *results, const char *name);

/* A column that does not exist is a fault (see core/guard.h), or a failure. */
void bl_results_set(bl_results *results, size_t row, const char *name, double number);
bl_status bl_results_set_text(bl_results *results, size_t row, const char *name, const char *text,
                              bl_error *error);

/* Gives the row a copy of the constellation. */
bl_status bl_results_set_constellation(bl_results *results, size_t row,
                                       const bl_constellation *points, bl_error *error);

bool bl_value_is_missing(bl_column_type type, bl_value value);

/* Does any row have a result? */
bool bl_results_has_any(const bl_results *results);

/* Removes the rows that have no result. */
void bl_results_compact(bl_results *results);

#endif
