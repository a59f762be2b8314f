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

/* The job may be writing to its row, so that is never read from the table itself. */
static bl_status copy_table(const bl_rescue *rescue, bl_results *copy, bl_error *error)
{
    const bl_results *const results = rescue->results;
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
    return BL_OK;
}

bl_status bl_rescue_save(const bl_rescue *rescue, bl_results **table, bl_error *error)
{
    bl_results *copy = NULL;
    bl_status status = bl_results_create(rescue->results->rows, &copy, error);
    if (status == BL_OK)
        status = copy_table(rescue, copy, error);
    if (status != BL_OK) {
        bl_results_destroy(copy);
        copy = NULL;
    }
    if (copy && rescue->out && bl_results_has_any(copy))
        status = bl_results_save(copy, rescue->out, error);
    if (rescue->out)
        bl_file_unlock(rescue->out, rescue->out_lock);
    *table = copy;
    return status;
}
