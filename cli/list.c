/* bicmlab list: tables of what can be asked for by name. */
#include "channel/channel.h"
#include "cli/commands.h"
#include "points/named.h"
#include "study/jobs/job.h"

#include <fnmatch.h>

static const char *name_of(const bl_task *task)
{
    return bl_results_text(task->results, task->row, "name");
}

/* A built-in name begins with its standard's. */
static int length_of_standard(const char *name)
{
    return (int)strcspn(name, "/-");
}

static bl_status describe_standard(const bl_task *task, bl_error *error)
{
    char standard[16];
    snprintf(standard, sizeof standard, "%.*s", length_of_standard(name_of(task)), name_of(task));
    return bl_task_set_text(task, "standard", standard, error);
}

static bl_status describe_modcod(const bl_task *task, size_t index, bl_arena *scratch,
                                 bl_error *error)
{
    bl_link_inputs inputs = {task->catalogue, .request = bl_settings_defaults(BL_LIST).link};
    const bl_link *link;
    bl_link_request resolved;
    inputs.request.modcod = task->catalogue->modcods[index].name;
    BL_TRY(bl_link_create(&inputs, scratch, &link, &resolved, error));
    bl_task_set(task, "points", (double)bl_link_points(link)->size);
    bl_task_set(task, "payload_bits", (double)link->payload_bits);
    bl_task_set(task, "symbols", (double)link->symbols);
    bl_task_set(task, "efficiency", bl_link_efficiency(link));
    BL_TRY(bl_task_set_text(task, "code", resolved.codec.code, error));
    BL_TRY(describe_standard(task, error));
    return bl_task_set_text(task, "interleaver", resolved.codec.interleaver, error);
}

static bl_status describe_code(const bl_task *task, size_t index, bl_arena *scratch,
                               bl_error *error)
{
    const bl_standard *const standard = bl_standard_of(name_of(task));
    const bl_code_entry *const entry = &task->catalogue->codes[index];
    const bl_ldpc *code;
    bl_task_set(task, "bch_t", (double)entry->bch_t);
    BL_TRY(describe_standard(task, error));
    if (standard && standard->has_transport_blocks)
        return BL_OK;
    BL_TRY(bl_catalogue_code(task->catalogue, entry->name, NULL, scratch, &code, error));
    bl_task_set(task, "n", (double)code->n);
    bl_task_set(task, "k", (double)code->k);
    return BL_OK;
}

static bl_status describe_constellation(const bl_task *task, size_t index, bl_arena *scratch,
                                        bl_error *error)
{
    const bl_constellation *points;
    BL_TRY(
        bl_catalogue_constellation(task->catalogue, name_of(task), NULL, scratch, &points, error));
    bl_task_set(task, "points", (double)points->size);
    return bl_task_set_text(task, "description", bl_named_constellation_summary(index), error);
}

static bl_status describe_channel(const bl_task *task, size_t index, bl_arena *scratch,
                                  bl_error *error)
{
    (void)scratch;
    return bl_task_set_text(task, "description", bl_channel_kind_at(index)->summary, error);
}

typedef struct {
    const char *topic;
    bl_names names;
    /* Fills the task's row, which is that of name number `index`. */
    bl_status (*describe)(const bl_task *task, size_t index, bl_arena *scratch, bl_error *error);
    bl_column_spec columns[7];
} listing;

/* `wanted` is a standard or a wildcard. */
static bool is_wanted(const char *name, const char *wanted)
{
    return fnmatch(wanted, name, 0) == 0 ||
           (bl_starts_with(name, wanted) && (size_t)length_of_standard(name) == strlen(wanted));
}

static bl_status fill(const listing *chosen, const char *wanted, const bl_catalogue *catalogue,
                      bl_results *table, bl_error *error)
{
    BL_TRY(bl_results_add_column(table, (bl_column_spec)BL_WORDS("name", ALWAYS), error));
    for (size_t c = 0; c < BL_COUNT(chosen->columns) && chosen->columns[c].name; c++)
        BL_TRY(bl_results_add_column(table, chosen->columns[c], error));
    for (size_t n = 0; n < chosen->names.count; n++) {
        BL_SCRATCH scratch = {0};
        const bl_task task = {.catalogue = catalogue, .results = table, .row = table->rows};
        if (!is_wanted(bl_names_at(chosen->names, n), wanted))
            continue;
        BL_TRY(bl_results_add_row(table, error));
        BL_TRY(bl_task_set_text(&task, "name", bl_names_at(chosen->names, n), error));
        BL_TRY(chosen->describe(&task, n, &scratch, error));
    }
    return table->rows ? BL_OK
                       : BL_REFUSE(error, "'%.60s' matches none of the %s", wanted, chosen->topic);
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
          BL_RATE("efficiency", ALWAYS), BL_WORDS("standard", ALWAYS)}},
        {"codes",
         bl_catalogue_code_names(catalogue),
         describe_code,
         {BL_WHOLE("n", "bit", ALWAYS), BL_WHOLE("k", "bit", ALWAYS),
          BL_WHOLE("bch_t", "bit", ALWAYS), BL_WORDS("standard", ALWAYS)}},
        {"constellations",
         bl_named_constellations,
         describe_constellation,
         {BL_WHOLE("points", "", ALWAYS), BL_WORDS("description", ALWAYS)}},
        {"channels", bl_channel_names, describe_channel, {BL_WORDS("description", ALWAYS)}},
    };
    size_t index;
    bl_results *table;
    BL_TRY(bl_names_find(BL_NAMES(listings), "list", call->operands[0], &index, error));
    BL_TRY(bl_results_create(0, &table, error));
    const char *const wanted = call->operand_count > 1 ? call->operands[1] : "*";
    const bl_status status = fill(&listings[index], wanted, catalogue, table, error);
    if (status == BL_OK)
        bl_table_write(table, bl_study_first_point(call->study).format, stdout);
    bl_results_destroy(table);
    return status;
}
