/* The bicmlab command: from arguments to a command and its study, and from a status to an exit. */
#include "cli/commands.h"
#include "cli/launcher.h"
#include "cli/ranks.h"
#include "core/guard.h"
#include "io/plots.h"
#include "study/serve.h"
#include "text/file.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

const command commands[] = {
    {"run", run_study_file, "STUDY.yaml", 1, 1, "run a study from a file; flags override it"},
    {"simulate", run_job, "", 0, 0, "frame and bit error rates against SNR"},
    {"threshold", run_job, "", 0, 0, "the SNR at which a link reaches a frame error rate"},
    {"capacity", run_job, "", 0, 0,
     "the CM and BICM capacity of a constellation, or the SNR for a rate"},
    {"optimize", run_job, "", 0, 0, "the best constellation of a family"},
    {"jitter", run_job, "", 0, 0, "the phase error of a carrier loop, computed and simulated"},
    {"spacing", run_job, "", 0, 0, "how far apart the components of rotated vectors are sent"},
    {"bound", run_job, "", 0, 0, "the SNR that the best code of a length and payload needs"},
    {"evolution", run_job, "", 0, 0,
     "the threshold of a code, bit mapping and constellation, by density evolution"},
    {"transmit", transmit, "", 0, 0, "print the symbols of a payload as i,q"},
    {"constellation", print_constellation, "NAME|FILE", 1, 1, "print a constellation as label,i,q"},
    {"list", list_names, "modcods|codes|constellations|channels [STANDARD|WILDCARD]", 1, 2,
     "what can be asked for by name"},
    {"show", show_results, "FILE.h5", 1, 1, "print the table of a results file"},
    {"plot", plot_results, "FILE.h5...", 1, BL_MAX_PLOTTED_FILES,
     "draw results files in one figure"},
    {"merge", merge_results, "FILE.h5...", 1, BL_MAX_ROWS,
     "join the shards of a study, or runs at different SNRs"},
    {"replay", replay_frame, "[FILE.h5]", 0, 1, "trace the decoding of one simulated frame"},
};

const size_t command_count = BL_COUNT(commands);

static bool is_flag(const char *argument)
{
    return bl_starts_with(argument, "--");
}

static bool is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}

typedef struct {
    char key[BL_FLAG_SIZE];
    const char *value; /* NULL if there is none */
} flag;

static bool is_switch(const char *key)
{
    char given[BL_FLAG_SIZE], known[BL_FLAG_SIZE];
    for (size_t s = 0; s < bl_setting_count; s++)
        if (strcasecmp(bl_flag_name(bl_setting_table[s].key, known), bl_flag_name(key, given)) == 0)
            return bl_setting_table[s].type == BL_SETTING_SWITCH;
    return false;
}

/* Is this a value for a switch, such as "off", or a list of them, such as "off, on"? */
static bool is_switch_value(const char *text)
{
    for (;; text++) {
        bool ignored;
        text += strspn(text, " ");
        const size_t length = strcspn(text, ", ");
        if (!bl_parse_switch(text, length, &ignored))
            return false;
        text += length + strspn(text + length, " ");
        if (*text != ',')
            return *text == '\0';
    }
}

/* Reads --key value, --key=value or --switch at `arguments`; returns how many that took. */
static size_t read_flag(char *const *arguments, flag *out)
{
    const char *const key = arguments[0] + 2, *const equals = strchr(key, '=');
    snprintf(out->key, sizeof out->key, "%.*s", (int)strcspn(key, "="), key);
    const char *const next = arguments[1] ? arguments[1] : "--";
    const bool is_bare = is_switch(out->key) && !is_switch_value(next);
    out->value = equals ? equals + 1 : is_bare ? "true" : NULL;
    if (out->value || is_flag(next))
        return 1;
    out->value = arguments[1];
    return 2;
}

/* In `merge --overwrite no a.h5`, a file named "no" makes two readings. */
static bl_status check_switch_values(char *const *arguments, bl_error *error)
{
    for (char *const *at = arguments; *at; at++) {
        struct stat about;
        if (is_flag(at[0]) && is_switch(at[0] + 2) && at[1] && is_switch_value(at[1]) &&
            stat(at[1], &about) == 0 && S_ISREG(about.st_mode))
            return BL_REFUSE(error, "'%s' may be a value or a file; write %s=%s, or ./%s", at[1],
                             at[0], at[1], at[1]);
    }
    return BL_OK;
}

static bl_status open_study(const command *chosen, const char *const *operands, bl_study **study,
                            bl_error *error)
{
    size_t index;
    if (bl_names_contain(bl_command_names, chosen->name, &index))
        return bl_study_new((bl_command)index, study, error);
    return bl_study_load(operands[0], study, error);
}

/* What the arguments ask for. */
typedef struct {
    void (*print_page)(void); /* in place of a command */
    const command *chosen;
    bl_study *study;       /* NULL if only the command's help is wanted */
    const char **operands; /* room for all the arguments */
    size_t operand_count;
} request;

/* `arguments` follow the command's name and end with NULL. */
static bl_status read_arguments(const command *chosen, char *const *arguments, request *out,
                                bl_error *error)
{
    flag given;
    for (char *const *at = arguments; *at;) {
        if (is_flag(*at))
            at += read_flag(at, &given);
        else if (out->operand_count < chosen->most_operands)
            out->operands[out->operand_count++] = *at++;
        else
            return BL_REFUSE(error, "unexpected '%.200s'; see 'bicmlab %s --help'", *at,
                             chosen->name);
    }
    if (out->operand_count < chosen->most_operands)
        BL_TRY(check_switch_values(arguments, error));
    if (out->operand_count < chosen->least_operands)
        return BL_REFUSE(error, "%s needs %s", chosen->name, chosen->operands);

    BL_TRY(open_study(chosen, out->operands, &out->study, error));
    for (char *const *at = arguments; *at;) {
        if (!is_flag(*at)) {
            at++;
            continue;
        }
        at += read_flag(at, &given);
        BL_TRY(bl_study_override(out->study, given.key, given.value ? given.value : "",
                                 (bl_origin){.is_flag = true}, error));
    }
    return BL_OK;
}

static bl_status read_request(char *const *arguments, request *out, bl_error *error)
{
    if (!arguments[0])
        return BL_REFUSE(error, "no command given; see 'bicmlab --help'");
    const bool wants_help = is_help(arguments[0]) || strcmp(arguments[0], "help") == 0;
    if (strcmp(arguments[0], "--version") == 0) {
        out->print_page = print_version;
    } else if (wants_help && !arguments[1]) {
        out->print_page = print_overview;
    } else if (wants_help && strcmp(arguments[1], "settings") == 0) {
        out->print_page = print_settings_reference;
    } else if (wants_help && strcmp(arguments[1], "man") == 0) {
        out->print_page = print_manual_page;
    } else {
        size_t index;
        BL_TRY(bl_names_find(BL_NAMES(commands), "command", arguments[wants_help], &index, error));
        char *const *help = arguments + 1;
        while (*help && !is_help(*help))
            help++;
        out->chosen = &commands[index];
        if (!wants_help && !*help)
            return read_arguments(out->chosen, arguments + 1, out, error);
    }
    return BL_OK;
}

static bl_status lead(const request *asked, const bl_team *team, bl_error *error)
{
    if (asked->print_page)
        asked->print_page();
    else if (!asked->study)
        print_command_help(asked->chosen);
    else
        BL_TRY(asked->chosen->function(
            &(invocation){asked->study, asked->operands, asked->operand_count, team}, error));
    return fflush(stdout) != 0 || ferror(stdout) ? BL_FAIL(error, "cannot write to standard output")
                                                 : BL_OK;
}

/* Most mistakes are the same on every rank. The others hold back, and the launcher ends them when
 * the first has spoken. One that is still there has a mistake of its own, such as a missing file.
 */
static void let_first_rank_speak(char *const *command_line)
{
    if (is_same_on_all_ranks(command_line) && !is_first_rank())
        sleep(5);
}

static bl_status carry_out(char *const *command_line, request *asked, ranks *joined,
                           bl_error *error)
{
    const bl_status read = read_request(command_line + (command_line[0] != NULL), asked, error);
    if (read != BL_OK) {
        let_first_rank_speak(command_line);
        return read;
    }
    const bool is_job = asked->study && asked->study->command < BL_JOB_COUNT;
    const bl_settings settings = is_job ? bl_study_first_point(asked->study) : (bl_settings){0};
    BL_TRY(join_ranks(command_line, is_job ? &settings : NULL, joined, error));
    if (joined->role == RANK_LEADS)
        return lead(asked, joined->team, error);
    if (joined->role == RANK_FOLLOWS) {
        catch_signals(); /* the leader says when a signal ends the run */
        bl_study_serve(asked->study, joined->team);
    }
    return BL_OK;
}

int main(int count, char **arguments)
{
    request asked = {.operands = calloc((size_t)count + 1, sizeof(const char *))};
    ranks joined = {0};
    bl_guard guard;
    bl_error error;
    if (!asked.operands)
        abort();
    signal(SIGXFSZ, SIG_IGN); /* a write past the limit then fails like any other */
    bl_status status = bl_guard_begin(&guard, &error);
    if (status == BL_OK)
        status = bl_guard_end(&guard, carry_out(arguments, &asked, &joined, &error), &error);
    if (status != BL_OK)
        fprintf(stderr, "bicmlab: %s%s\n", error.message,
                joined.could_join && strstr(error.message, BL_FILE_IS_TAKEN)
                    ? "; for ranks to share one run, give --mpi on"
                    : "");
    leave_ranks(&joined);
    bl_study_destroy(asked.study);
    free(asked.operands);
    return status == BL_INTERRUPTED ? 128 + caught_signal() : (int)status;
}
