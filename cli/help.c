/* Help, from the tables of commands and settings. */
#include "cli/commands.h"

#include <string.h>

enum { TEXT_SIZE = 600, FLAG_WIDTH = 24, LINE_WIDTH = 100 };

void print_version(void)
{
    printf("bicmlab %s\n", bl_version());
}

void print_overview(void)
{
    puts("usage: bicmlab COMMAND [--KEY VALUE ...]\n");
    for (size_t c = 0; c < command_count; c++)
        printf("  %-15s%s\n", commands[c].name, commands[c].summary);
    puts("\n'bicmlab COMMAND --help' lists a command's flags, and 'bicmlab help settings' all of "
         "them.");
}

/* What it takes: its choices, or its range and unit. */
static void describe_values(const bl_setting *setting, char text[TEXT_SIZE])
{
    text[0] = '\0';
    if (setting->choices)
        bl_names_join(*setting->choices, text, TEXT_SIZE);
    else if (setting->most > setting->least)
        snprintf(text, TEXT_SIZE, "%g to %g%s%s", setting->least, setting->most,
                 setting->unit ? " " : "", setting->unit ? setting->unit : "");
}

static void describe_meaning(const bl_setting *setting, char text[TEXT_SIZE])
{
    const bl_setting_scope scope = bl_scope_of(setting);
    snprintf(text, TEXT_SIZE, "%s%s%s", setting->help, *scope.text ? "; for " : "", scope.text);
}

static void print_wrapped(const char *text)
{
    for (size_t column = FLAG_WIDTH; *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text, " ");
        if (column + length >= LINE_WIDTH) {
            printf("\n%*s", FLAG_WIDTH, "");
            column = FLAG_WIDTH;
        }
        column += (size_t)printf(" %.*s", (int)length, text);
        text += length;
    }
    putchar('\n');
}

static void describe(const bl_setting *setting, char line[3 * TEXT_SIZE])
{
    char values[TEXT_SIZE], meaning[TEXT_SIZE];
    describe_values(setting, values);
    describe_meaning(setting, meaning);
    snprintf(line, (size_t)3 * TEXT_SIZE, "%s%s%s%s%s%s%s", meaning, values[0] ? " [" : "", values,
             values[0] ? "]" : "", setting->fallback ? " (default " : "",
             setting->fallback ? setting->fallback : "", setting->fallback ? ")" : "");
}

static void print_flag(const bl_setting *setting)
{
    char flag[BL_FLAG_SIZE], line[3 * TEXT_SIZE];
    describe(setting, line);
    printf("  %-*s", FLAG_WIDTH - 2, bl_flag_name(setting->key, flag));
    print_wrapped(line);
}

void print_command_help(const command *chosen)
{
    printf("usage: bicmlab %s %s%s[--KEY VALUE ...]\n%s\n\n", chosen->name, chosen->operands,
           chosen->operands[0] ? " " : "", chosen->summary);
    size_t index;
    if (!bl_names_contain(bl_command_names, chosen->name, &index)) {
        puts("The flags are those of the study's job: see 'bicmlab simulate --help' and so on. By "
             "default\n"
             "the results go to results/STUDY.h5, which a second run resumes, and the figures to "
             "plots/.");
        return;
    }
    for (size_t s = 0; s < bl_setting_count; s++)
        if (bl_setting_is_for(&bl_setting_table[s], (bl_command)index))
            print_flag(&bl_setting_table[s]);
    if (index < BL_JOB_COUNT)
        puts("\nA list (a,b,c) or a range (start:step:stop) sweeps a setting; several make their "
             "product.");
}

static void list_commands(const bl_setting *setting, char text[TEXT_SIZE])
{
    text[0] = '\0';
    for (bl_command c = 0; c < BL_COMMAND_COUNT; c++)
        if (bl_setting_is_for(setting, c))
            bl_append(text, TEXT_SIZE, ", ", "%s", bl_names_at(bl_command_names, c));
}

void print_settings_reference(void)
{
    puts("| key | values | default | commands | meaning |\n| --- | --- | --- | --- | --- |");
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        char values[TEXT_SIZE], meaning[TEXT_SIZE], users[TEXT_SIZE];
        describe_values(setting, values);
        describe_meaning(setting, meaning);
        list_commands(setting, users);
        printf("| `%s` | %s | %s | %s | %s |\n", setting->key,
               setting->type == BL_SETTING_SWITCH ? "true, false" : values,
               setting->fallback ? setting->fallback : "", users, meaning);
    }
}

/* A line of roff, in which a minus sign stays one. */
static void print_roff(const char *start, const char *text)
{
    fputs(start, stdout);
    for (; *text; text++)
        printf(*text == '-' ? "\\%c" : "%c", *text);
    putchar('\n');
}

void print_manual_page(void)
{
    printf(".TH BICMLAB 1 \"\" \"bicmlab %s\"\n", bl_version());
    puts(".SH NAME\nbicmlab \\- link simulator and constellation optimiser\n"
         ".SH SYNOPSIS\n.B bicmlab\nCOMMAND [\\-\\-KEY VALUE ...]\n"
         ".SH DESCRIPTION\nEach job prints a table, and can store it in HDF5 and draw it. Every "
         "flag is also a key of a "
         "YAML study. A list (a,b,c) or a range (start:step:stop) sweeps a setting, and several "
         "make their product.\n"
         ".SH COMMANDS");
    for (size_t c = 0; c < command_count; c++) {
        printf(".TP\n\\fB%s\\fR %s\n", commands[c].name, commands[c].operands);
        print_roff("\\&", commands[c].summary);
    }
    puts(".SH OPTIONS");
    for (const bl_setting *setting = bl_setting_table;
         setting < bl_setting_table + bl_setting_count; setting++) {
        char flag[BL_FLAG_SIZE], line[3 * TEXT_SIZE];
        print_roff(".TP\n.B ", bl_flag_name(setting->key, flag));
        describe(setting, line);
        print_roff("\\&", line);
        list_commands(setting, line);
        print_roff(".br\nCommands: ", line);
    }
    puts(
        ".SH EXIT STATUS\n0 when done, 2 for bad usage or input, 128 + N after signal N, and "
        "otherwise 1.\n"
        ".SH SEE ALSO\nThe manual in share/doc/bicmlab, and the studies in share/bicmlab/configs.");
}
