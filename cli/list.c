/* bicmlab list: tables of what can be asked for by name. */
#include "channel/channel.h"
#include "cli/commands.h"
#include "points/named.h"
#include "study/jobs/job.h"

static bl_status describe_modcod(const bl_catalogue *catalogue, bl_results *table, size_t row,
                                 bl_arena *scratch, bl_error *error)
{
    bl_link_inputs inputs = {catalogue, .request = bl_settings_defaults(BL_LIST).link};
    const bl_link *link;
    bl_link_request resolved;
    inputs.request.modcod = catalogue->modcods[row].name;
    BL_TRY(bl_link_create(&inputs, scratch, &link, &resolved, error));
    bl_results_set(table, row, "points", (double)bl_link_points(link)->size);
    bl_results_set(table, row, "payload_bits", (double)link->payload_bits);
    bl_results_set(table, row, "symbols", (double)link->symbols);
    bl_results_set(table, row, "efficiency", bl_link_efficiency(link));
    BL_TRY(bl_results_set_text(table, row, "code", resolved.codec.code, error));
    return bl_results_set_text(table, row, "interleaver", resolved.codec.interleaver, error);
}

static bl_status describe_code(const bl_catalogue *catalogue, bl_results *table, size_t row,
                               bl_arena *scratch, bl_error *error)
{
    const bl_ldpc *code;
    BL_TRY(bl_catalogue_code(catalogue, catalogue->codes[row].name, NULL, scratch, &code, error));
    bl_results_set(table, row, "n", (double)code->n);
    bl_results_set(table, row, "k", (double)code->k);
    bl_results_set(table, row, "bch_t", (double)catalogue->codes[row].bch_t);
    return BL_OK;
}

static bl_status describe_constellation(const bl_catalogue *catalogue, bl_results *table,
                                        size_t row, bl_arena *scratch, bl_error *error)
{
    const char *const name = bl_results_text(table, row, "name");
    const bl_constellation *points;
    BL_TRY(bl_catalogue_constellation(catalogue, name, NULL, scratch, &points, error));
    bl_results_set(table, row, "points", (double)points->size);
    return bl_results_set_text(table, row, "description", bl_named_constellation_summary(row),
                               error);
}

static bl_status describe_channel(const bl_catalogue *catalogue, bl_results *table, size_t row,
                                  bl_arena *scratch, bl_error *error)
{
    (void)catalogue;
    (void)scratch;
    return bl_results_set_text(table, row, "description", bl_channel_kind_at(row)->summary, error);
}

typedef struct {
    const char *topic;
    bl_names names;
    bl_status (*describe)(const bl_catalogue *catalogue, bl_results *table, size_t row,
                          bl_arena *scratch, bl_error *error);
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
        BL_TRY(bl_results_set_text(table, row, "name", bl_names_at(chosen->names, row), error));
        BL_TRY(chosen->describe(catalogue, table, row, &scratch, error));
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
         {BL_WORDS("code", ALWAYS), BL_TALLY("points", "", ALWAYS), BL_WORDS("interleaver", ALWAYS),
          BL_TALLY("payload_bits", "bit", ALWAYS), BL_TALLY("symbols", "symbol", ALWAYS),
          BL_RATE("efficiency", ALWAYS)}},
        {"codes",
         bl_catalogue_code_names(catalogue),
         describe_code,
         {BL_TALLY("n", "bit", ALWAYS), BL_TALLY("k", "bit", ALWAYS),
          BL_TALLY("bch_t", "bit", ALWAYS)}},
        {"constellations",
         bl_named_constellations(),
         describe_constellation,
         {BL_TALLY("points", "", ALWAYS), BL_WORDS("description", ALWAYS)}},
        {"channels", bl_channel_names(), describe_channel, {BL_WORDS("description", ALWAYS)}},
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
