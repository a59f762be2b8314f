/* The commands. Each gets its flags as a study, and the words between them as operands. */
#ifndef BICMLAB_CLI_COMMANDS_H
#define BICMLAB_CLI_COMMANDS_H

#include "study/study.h"

typedef struct {
    bl_study *study;
    const char *const *operands;
    size_t operand_count;
} invocation;

typedef bl_status command_fn(const invocation *call, bl_error *error);

command_fn run_job, run_study_file;                                   /* job.c */
command_fn transmit, print_constellation, show_results, plot_results; /* tools.c */
command_fn list_names;                                                /* list.c */

typedef struct {
    const char *name;
    command_fn *function;
    const char *operands; /* for help */
    size_t least_operands, most_operands;
    const char *summary;
} command;

/* help.c */
void print_overview(const command *commands, size_t count);
void print_command_help(const command *chosen);
void print_settings_reference(void);

/* The signal that interrupted a job, or 0. */
int caught_signal(void);

#endif
