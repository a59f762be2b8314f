#include "study/store/merge.h"

#include "study/store/checksum.h"
#include "study/store/count_columns.h"
#include "study/store/identity.h"
#include "study/store/upgrade.h"

#include <string.h>

typedef struct {
    const char *const *paths;
    bl_results *first,
        *all; /* the first's memory, and that of each part that is kept, passes to `all` */
    size_t *file_of_shard;       /* from 1 */
    const char *points_checksum; /* the longest that a shard has shown */
} merger;

/* A setting that has one value throughout each file, but not the same; or NULL. */
static const char *differing_setting(const bl_results *a, const bl_results *b)
{
    for (const bl_column *own = a->columns;
         own < a->columns + a->column_count && a->rows && b->rows; own++) {
        const bl_column *const other = bl_results_column(b, own->spec.name);
        const bl_setting *const setting = bl_setting_of_column(own);
        if (!own->spec.is_setting || own->spec.visibility == BL_SHOW_ALWAYS || !other ||
            other->spec.type != own->spec.type ||
            (setting && (setting->role == BL_ROLE_AXIS || setting->role == BL_ROLE_NOTE)))
            continue;
        char texts[2][BL_VALUE_TEXT_SIZE];
        if (strcmp(bl_value_text(own->spec.type, own->values[0], texts[0]),
                   bl_value_text(own->spec.type, other->values[0], texts[1])) != 0)
            return own->spec.name;
    }
    return NULL;
}

static bl_status check_shard(merger *m, const bl_results *part, size_t file, bl_error *error)
{
    const bl_shard *const own = &part->shard, *const first = &m->first->shard;
    const char *const path = m->paths[file];
    if (own->count != first->count)
        return BL_REFUSE(error, "%s is one of %zu shards, but %s of %zu", path,
                         BL_MAX(own->count, (size_t)1), m->paths[0],
                         BL_MAX(first->count, (size_t)1));
    if (own->count == 0)
        return BL_OK;
    if (!bl_fingerprints_agree(own->points_checksum, m->points_checksum) ||
        !bl_fingerprints_agree(own->rules_checksum, first->rules_checksum)) {
        const char *const name = differing_setting(m->first, part);
        return BL_REFUSE(error, "%s and %s are shards of different studies: they differ in %s",
                         m->paths[0], path, name ? name : "their points or stop rules");
    }
    if (strlen(own->points_checksum) > strlen(m->points_checksum))
        m->points_checksum = own->points_checksum;
    if (m->file_of_shard[own->index])
        return BL_REFUSE(error, "%s and %s overlap: both are the shard %zu/%zu",
                         m->paths[m->file_of_shard[own->index] - 1], path, own->index, own->count);
    m->file_of_shard[own->index] = file + 1;
    return own->is_finished ? BL_OK
                            : BL_REFUSE(error, "%s: the shard %zu/%zu is unfinished; resume it",
                                        path, own->index, own->count);
}

/* The parts of a divided point must make up its first frames exactly, or a resume would count some
 * twice. */
static bl_status check_share(const bl_results *part, size_t row, const bl_results *all, size_t to,
                             bl_error *error)
{
    const double most = bl_results_number(part, row, "max_frames");
    const double share = ceil((most - (double)part->shard.index) / (double)part->shard.count);
    if (bl_results_number(part, row, "is_divided") != 1 ||
        (bl_results_number(part, row, "frames") == share &&
         (!all->extras[to].has_result || bl_results_number(all, to, "max_frames") == most)))
        return BL_OK;
    return BL_REFUSE(
        error,
        "the shards have run point %zu to different max_frames; resume them all with the largest",
        to);
}

/* Shards of the first release agree in their checksums even if signs in a constellation differ. */
static bl_status check_same_points(const bl_results *a, size_t a_row, const bl_results *b,
                                   size_t b_row, bl_error *error)
{
    const char *const name = "constellation_checksum";
    return bl_fingerprints_agree(bl_results_text(a, a_row, name), bl_results_text(b, b_row, name))
               ? BL_OK
               : BL_REFUSE(error,
                           "these are shards of different studies: their points from '%s' differ",
                           bl_results_text(a, a_row, "constellation"));
}

/* A point whose parts were counted by different decoders says so. */
static bl_status note_decoders(const bl_results *part, size_t row, bl_results *all, size_t to,
                               bl_error *error)
{
    const char *const name = bl_decoder_version_column.name;
    const double own = bl_results_number(part, row, name), other = bl_results_number(all, to, name);
    if (!(own < other || own > other))
        return BL_OK;
    bl_results_set(all, to, name, fmin(own, other));
    return bl_results_set_text(all, to, "warning", BL_MIXED_DECODERS_WARNING, error);
}

/* Each row goes to the place of its point. The parts of a divided point are added. */
static bl_status take_shard(const bl_results *part, bl_results *all, bl_error *error)
{
    for (size_t row = 0; row < part->rows; row++) {
        const double point = bl_results_number(part, row, "point");
        if (!(point >= 0 && point < (double)BL_MAX_ROWS))
            return BL_REFUSE(error, "this results file is damaged");
        const size_t to = (size_t)point;
        while (all->rows <= to)
            BL_TRY(bl_results_add_row(all, error));
        BL_TRY(check_share(part, row, all, to, error));
        if (!all->extras[to].has_result) {
            bl_results_copy_row(part, row, all, to);
            continue;
        }
        if (bl_results_number(part, row, "is_divided") != 1 ||
            !bl_results_column(part, "failed_frames"))
            return BL_REFUSE(error, "it overlaps another shard in point %zu", to);
        BL_TRY(check_same_points(part, row, all, to, error));
        bl_counts sum = bl_counts_load(all, to);
        const bl_counts more = bl_counts_load(part, row);
        bl_counts_add(&sum, &more);
        BL_TRY(bl_counts_store(all, to, &sum, error));
        BL_TRY(note_decoders(part, row, all, to, error));
    }
    return BL_OK;
}

static bl_status take_more_points(const bl_results *part, bl_results *all, bl_error *error)
{
    BL_SCRATCH scratch = {0};
    bl_row_index points, curves;
    const size_t known = all->rows;
    BL_TRY(bl_upgrade_results(all, part, error));
    BL_TRY(bl_row_index_create(all, known, BL_ROLES(MEANING) | BL_ROLES(AXIS), &scratch, &points,
                               error));
    BL_TRY(bl_row_index_create(all, known, BL_ROLES(MEANING), &scratch, &curves, error));
    for (size_t row = 0; row < part->rows; row++) {
        const bl_row_match curve = bl_row_index_find(&curves, part, row);
        if (bl_row_index_find(&points, part, row).count > 0)
            return BL_REFUSE(error,
                             "it overlaps an earlier file: the point of its row %zu is there too",
                             row + 1);
        if (known && curve.count == 0)
            return bl_row_index_refuse(&curves, part, row, error);
        BL_TRY(bl_results_add_row(all, error));
        bl_results_copy_row(part, row, all, all->rows - 1);
        if (known && bl_results_column(all, "curve"))
            BL_TRY(bl_results_set_text(all, all->rows - 1, "curve",
                                       bl_results_text(all, curve.rows[0], "curve"), error));
    }
    return BL_OK;
}

static bl_status take_file(merger *m, bl_results *part, size_t file, bl_error *error)
{
    if (strcmp(part->job, m->first->job) != 0)
        return BL_REFUSE(error, "%s holds a %s job, but %s a %s job", m->paths[file], part->job,
                         m->paths[0], m->first->job);
    BL_TRY(bl_upgrade_results(part, m->all, error));
    BL_TRY(check_shard(m, part, file, error));
    for (size_t c = 0; c < part->column_count; c++)
        BL_TRY(bl_results_add_column(m->all, part->columns[c].spec, error));
    BL_TRY_AT((part->shard.count ? take_shard : take_more_points)(part, m->all, error), error, "%s",
              m->paths[file]);
    return BL_OK;
}

static bl_status check_complete(const merger *m, bl_error *error)
{
    const size_t count = m->first->shard.count;
    char list[200] = "";
    size_t missing = 0;
    for (size_t index = 0; index < count; index++)
        if (!m->file_of_shard[index] && missing++ < 20)
            bl_append(list, sizeof list, ", ", "%zu", index);
    return missing ? BL_REFUSE(error, "%zu of the %zu shards %s missing: %s%s", missing, count,
                               missing > 1 ? "are" : "is", list, missing > 20 ? ", ..." : "")
                   : BL_OK;
}

static double snr_of(const bl_results *results, size_t row)
{
    const double csat_n = bl_results_number(results, row, "csat_n");
    return isnan(csat_n) ? bl_results_number(results, row, "esn0_db") : csat_n;
}

/* Drops the points that one run would have skipped, and the columns that were for merging. */
static bl_status tidy_shards(bl_results *all, bl_error *error)
{
    static const char *const spent[] = {"point", "curve_number", "is_divided"};
    double ends_above_db = HUGE_VAL;
    bl_results_compact(all);
    for (size_t row = 0; row < all->rows; row++) {
        if (row > 0 && bl_results_number(all, row, "curve_number") ==
                           bl_results_number(all, row - 1, "curve_number"))
            BL_TRY(check_same_points(all, row, all, row - 1, error));
        else
            ends_above_db = HUGE_VAL;
        all->extras[row].has_result = !(snr_of(all, row) > ends_above_db);
        if (all->extras[row].has_result &&
            bl_row_ends_curve(all, row, bl_results_number(all, row, "stop_below")))
            ends_above_db = snr_of(all, row);
    }
    bl_results_compact(all);
    for (size_t c = 0; c < BL_COUNT(spent) && bl_results_column(all, spent[c]); c++) {
        bl_results_move_last(all, spent[c]);
        all->column_count--;
    }
    return BL_OK;
}

bl_status bl_merge(const char *const *paths, size_t count, bl_results **out, bl_error *error)
{
    merger m = {.paths = paths};
    *out = NULL;
    BL_TRY(bl_results_create(0, out, error));
    m.all = *out;
    for (size_t file = 0; file < count; file++) {
        bl_results *part;
        BL_TRY(bl_results_open(paths[file], &part, error));
        bl_arena_adopt(&m.all->arena, &part->arena);
        if (file == 0) {
            m.first = part;
            m.points_checksum = part->shard.points_checksum;
            m.all->job = part->job;
            m.all->study = part->study;
            m.all->title = part->title;
            BL_NEW(m.file_of_shard, part->shard.count, &m.all->arena, error);
        }
        const bl_status status = take_file(&m, part, file, error);
        bl_arena_adopt(&m.all->arena, &part->arena); /* what an upgrade has added */
        BL_TRY(status);
    }
    if (bl_results_column(m.all, "curve"))
        bl_results_move_last(m.all, "curve");
    if (!m.first || m.first->shard.count == 0)
        return BL_OK;
    BL_TRY(check_complete(&m, error));
    return tidy_shards(m.all, error);
}
