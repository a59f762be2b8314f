/* A point's frames, batch by batch, on all the ranks.
 *
 * Each rank runs a stretch of the batch, as long as its speed warrants. Their counts are added in
 * frame order up to the frame that meets the stop rule. So they do not depend on the ranks or on
 * where the batches end. */
#ifndef BL_SIM_BATCHES_H
#define BL_SIM_BATCHES_H

#include "cluster/team.h"
#include "setup/setup.h"
#include "sim/runner.h"

typedef struct bl_batches bl_batches;

/* The link may differ from that of the machine's row in its points, its back-off, and a
 * `column_order` that is not "". The other ranks know one link at a time: that of the batches which
 * ran first most lately. */
bl_status bl_batches_create(const bl_link *link, const char *column_order, bl_machine machine,
                            bl_arena *arena, bl_batches **out, bl_error *error);

bl_runner *bl_batches_runner(const bl_batches *batches);
size_t bl_batches_ranks(const bl_batches *batches);

/* Continues `counts` for a tenth to half a second, or until the rule is met. */
bl_status bl_batches_run(bl_batches *batches, bl_series_of_frames series, double snr_db,
                         const bl_stop_rule *rule, bl_counts *counts, bl_error *error);

/* Runs the trials, of which there are at most BL_LARGEST_RUN, and gives each its outcome. */
bl_status bl_batches_try(bl_batches *batches, const bl_trials *list, bl_frame_outcome *outcomes,
                         bl_error *error);

/* What another rank keeps between requests. Starts as {0}. */
typedef struct {
    bl_arena arena;
    bl_runner *runner;
} bl_frame_server;

/* Answers BL_ASK_FRAMES, for the row that has these inputs and this machine. */
bl_status bl_serve_frames(bl_frame_server *server, const bl_link_inputs *inputs, bl_machine machine,
                          bl_packet *request, bl_packet *answer, bl_error *error);

#endif
