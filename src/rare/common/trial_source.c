#include "rare/common/trial_source.h"

/* Each thread gets about so many bits between two reports. */
#define PIECE_BITS ((size_t)4000000)

static size_t piece_size(const bl_trial_source *source, size_t ranks)
{
    const size_t per_thread = 1 + PIECE_BITS / source->link->codec->sent_bits;
    return BL_MIN(ranks * source->machine.threads * per_thread, BL_LARGEST_RUN);
}

static bl_trials piece_of(const bl_trials *list, size_t first, size_t size)
{
    return (bl_trials){list->snr_db, list->trials + first, BL_MIN(size, list->count - first)};
}

bl_status bl_run_trials(const bl_trial_source *source, const bl_trials *list, bl_arena *arena,
                        bl_frame_outcome **outcomes, bl_error *error)
{
    const size_t size = piece_size(source, bl_batches_ranks(source->batches));
    BL_NEW(*outcomes, list->count, arena, error);
    for (size_t first = 0; first < list->count; first += size) {
        const bl_trials piece = piece_of(list, first, size);
        BL_TRY(bl_batches_try(source->batches, &piece, *outcomes + first, error));
        BL_TRY(bl_monitor_report(source->monitor, source->activity, (double)NAN, error));
    }
    return BL_OK;
}

/* Gives the caller's inspector the numbers of the whole list. */
typedef struct {
    bl_inspector inspector;
    size_t first;
} shifted_inspector;

static void see_shifted(void *context, size_t thread, size_t n, const bl_frame_view *view)
{
    const shifted_inspector *const shifted = context;
    shifted->inspector.see(shifted->inspector.context, thread, shifted->first + n, view);
}

bl_status bl_inspect_trials(const bl_trial_source *source, const bl_trials *list,
                            bl_inspector inspector, bl_error *error)
{
    const size_t size = piece_size(source, 1);
    for (size_t first = 0; first < list->count; first += size) {
        const bl_trials piece = piece_of(list, first, size);
        shifted_inspector shifted = {inspector, first};
        BL_TRY(bl_runner_inspect(bl_batches_runner(source->batches), &piece,
                                 (bl_inspector){see_shifted, &shifted, inspector.decodes}, error));
        BL_TRY(bl_monitor_report(source->monitor, source->activity, (double)NAN, error));
    }
    return BL_OK;
}
