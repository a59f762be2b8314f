#include "study/rescue.h"

#include "io/results_file.h"
#include "text/file.h"

void bl_rescue_offer(bl_rescue *rescue, const bl_results *results, size_t row, bl_row_extras extras)
{
    if (!rescue)
        return;
    pthread_mutex_lock(&rescue->mutex);
    rescue->row = row;
    rescue->column_count = results->column_count;
    for (size_t c = 0; c < results->column_count; c++)
        rescue->values[c] = results->columns[c].values[row];
    bl_packet_reset(&rescue->journal, 0);
    bl_put_all(&rescue->journal, extras.journal, extras.journal_length);
    rescue->extras = extras;
    rescue->extras.journal = rescue->journal.values;
    rescue->results = rescue->journal.has_failed ? NULL : results;
    pthread_mutex_unlock(&rescue->mutex);
}

void bl_rescue_withdraw(bl_rescue *rescue)
{
    if (!rescue)
        return;
    pthread_mutex_lock(&rescue->mutex);
    rescue->results = NULL;
    pthread_mutex_unlock(&rescue->mutex);
}

bool bl_rescue_take(bl_rescue *rescue)
{
    pthread_mutex_lock(&rescue->mutex);
    if (rescue->results)
        return true; /* the mutex stays locked, which stops the run at its next report */
    pthread_mutex_unlock(&rescue->mutex);
    return false;
}

/* The job may be writing to its row, so that is never read from the table itself. The process
 * is about to end, so nothing is freed. */
static bl_status copy_table(const bl_rescue *rescue, bl_results **out, bl_error *error)
{
    const bl_results *const results = rescue->results;
    bl_results *copy;
    BL_TRY(bl_results_create(results->rows, &copy, error));
    copy->job = results->job;
    copy->study = results->study;
    copy->title = results->title;
    copy->shard = results->shard;
    for (size_t c = 0; c < rescue->column_count; c++) {
        BL_TRY(bl_results_add_column(copy, results->columns[c].spec, error));
        for (size_t row = 0; row < copy->rows; row++)
            copy->columns[c].values[row] =
                row == rescue->row ? rescue->values[c] : results->columns[c].values[row];
    }
    for (size_t row = 0; row < copy->rows; row++)
        copy->extras[row] = row == rescue->row ? rescue->extras : results->extras[row];
    *out = copy;
    return BL_OK;
}

bl_status bl_rescue_save(const bl_rescue *rescue, bl_results **table, bl_error *error)
{
    *table = NULL;
    bl_status status = copy_table(rescue, table, error);
    if (status == BL_OK && rescue->out && bl_results_has_any(*table))
        status = bl_results_save(*table, rescue->out, error);
    if (rescue->out)
        bl_file_unlock(rescue->out, rescue->out_lock);
    return status;
}
