/* The commands. Each gets its flags as a study, and the words between them as operands. */
#ifndef BICMLAB_CLI_COMMANDS_H
#define BICMLAB_CLI_COMMANDS_H

#include "cluster/team.h"
#include "study/settings/study.h"

typedef struct {
    bl_study *study;
    const char *const *operands;
    size_t operand_count;
    const bl_team *team; /* or NULL */
} invocation;

typedef bl_status command_fn(const invocation *call, bl_error *error);

command_fn run_job, run_study_file, merge_results;                                  /* job.c */
command_fn transmit, print_constellation, show_results, plot_results, replay_frame; /* tools.c */
command_fn list_names;                                                              /* list.c */

typedef struct {
    const char *name;
    command_fn *function;
    const char *operands; /* for help */
    size_t least_operands, most_operands;
    const char *summary;
} command;

extern const command commands[]; /* main.c */
extern const size_t command_count;

/* help.c */
void print_version(void);
void print_overview(void);
void print_command_help(const command *chosen);
void print_settings_reference(void);
void print_manual_page(void);

/* signals.c */
void catch_signals(void);

/* The signal that has come, or 0. */
int caught_signal(void);

/* From a moment after a signal until the process ends, calls `overdue` again and again on a thread
 * of its own. Call this once, before catch_signals. */
void watch_signals(void (*overdue)(void *context), void *context);

#endif
