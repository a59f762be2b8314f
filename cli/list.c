/* bicmlab list: tables of what can be asked for by name. */
#include "channel/channel.h"
#include "cli/commands.h"
#include "points/named.h"
#include "study/jobs/job.h"

static bl_status describe_modcod(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    bl_link_inputs inputs = {task->catalogue, .request = bl_settings_defaults(BL_LIST).link};
    const bl_link *link;
    bl_link_request resolved;
    inputs.request.modcod = task->catalogue->modcods[task->row].name;
    BL_TRY(bl_link_create(&inputs, scratch, &link, &resolved, error));
    bl_task_set(task, "points", (double)bl_link_points(link)->size);
    bl_task_set(task, "payload_bits", (double)link->payload_bits);
    bl_task_set(task, "symbols", (double)link->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(link));
    BL_TRY(bl_task_set_text(task, "code", resolved.codec.code, error));
    return bl_task_set_text(task, "interleaver", resolved.codec.interleaver, error);
}

static bl_status describe_code(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const bl_code_entry *const entry = &task->catalogue->codes[task->row];
    const bl_ldpc *code;
    BL_TRY(bl_catalogue_code(task->catalogue, entry->name, NULL, scratch, &code, error));
    bl_task_set(task, "n", (double)code->n);
    bl_task_set(task, "k", (double)code->k);
    bl_task_set(task, "bch_t", (double)entry->bch_t);
    return BL_OK;
}

static bl_status describe_constellation(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    const char *const name = bl_results_text(task->results, task->row, "name");
    const bl_constellation *points;
    BL_TRY(bl_catalogue_constellation(task->catalogue, name, NULL, scratch, &points, error));
    bl_task_set(task, "points", (double)points->size);
    return bl_task_set_text(task, "description", bl_named_constellation_summary(task->row), error);
}

static bl_status describe_channel(const bl_task *task, bl_arena *scratch, bl_error *error)
{
    (void)scratch;
    return bl_task_set_text(task, "description", bl_channel_kind_at(task->row)->summary, error);
}

typedef struct {
    const char *topic;
    bl_names names;
    bl_status (*describe)(const bl_task *task, bl_arena *scratch, bl_error *error);
    bl_column_spec columns[6];
} listing;

static bl_status fill(const listing *chosen, const bl_catalogue *catalogue, bl_results *table,
                      bl_error *error)
{
    BL_TRY(bl_results_add_column(table, (bl_column_spec)BL_WORDS("name", ALWAYS), error));
    for (size_t c = 0; c < BL_COUNT(chosen->columns) && chosen->columns[c].name; c++)
        BL_TRY(bl_results_add_column(table, chosen->columns[c], error));
    for (size_t row = 0; row < table->rows; row++) {
        BL_SCRATCH scratch = {0};
        const bl_task task = {.catalogue = catalogue, .results = table, .row = row};
        BL_TRY(bl_task_set_text(&task, "name", bl_names_at(chosen->names, row), error));
        BL_TRY(chosen->describe(&task, &scratch, error));
    }
    return BL_OK;
}

bl_status list_names(const invocation *call, bl_error *error)
{
    const bl_catalogue *const catalogue = &call->study->catalogue;
    const listing listings[] = {
        {"modcods",
         bl_catalogue_modcod_names(catalogue),
         describe_modcod,
         {BL_WORDS("code", ALWAYS), BL_WHOLE("points", "", ALWAYS), BL_WORDS("interleaver", ALWAYS),
          BL_WHOLE("payload_bits", "bit", ALWAYS), BL_WHOLE("symbols", "symbol", ALWAYS),
          BL_RATE("efficiency", ALWAYS)}},
        {"codes",
         bl_catalogue_code_names(catalogue),
         describe_code,
         {BL_WHOLE("n", "bit", ALWAYS), BL_WHOLE("k", "bit", ALWAYS),
          BL_WHOLE("bch_t", "bit", ALWAYS)}},
        {"constellations",
         bl_named_constellations,
         describe_constellation,
         {BL_WHOLE("points", "", ALWAYS), BL_WORDS("description", ALWAYS)}},
        {"channels", bl_channel_names, describe_channel, {BL_WORDS("description", ALWAYS)}},
    };
    size_t index;
    bl_results *table;
    BL_TRY(bl_names_find(BL_NAMES(listings), "list", call->operands[0], &index, error));
    BL_TRY(bl_results_create(listings[index].names.count, &table, error));
    const bl_status status = fill(&listings[index], catalogue, table, error);
    if (status == BL_OK)
        bl_table_write(table, bl_study_first_point(call->study).format, stdout);
    bl_results_destroy(table);
    return status;
}
