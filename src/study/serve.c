#include "study/serve.h"

#include "core/guard.h"
#include "optimizer/spread.h"
#include "sim/batches.h"
#include "study/settings/families.h"
#include "study/shard.h"
#include "study/store/identity.h"
#include "text/file.h"

typedef struct {
    const bl_study *study;
    bl_arena arena;
    bl_plan plan;
    bl_results *results;
    bl_frame_server frames;
} server;

static double digest_with_text(uint64_t checksum, const char *text)
{
    double digest = (double)(checksum >> 12);
    for (; *text; text++)
        digest = bl_digest(digest, *text);
    return digest;
}

/* Only rank 0 acts on these. Another rank may leave them out, but if it has its own, its user
 * expects results that would never be written. */
enum { DESTINATIONS = 3 };
static const char *const destination_keys[DESTINATIONS] = {"shard", "out", "save"};

/* 0 if it is not set. A study's paths depend on where each node has it, so only a flag's folder
 * counts. */
static double digest_of_destination(const bl_study *study, const char *key)
{
    const bl_entry *const entry = bl_study_entry(study, key);
    if (!entry)
        return 0;
    const char *const text = entry->values.items[0].text;
    const bool is_in_study = entry->origin.line && entry->setting->type == BL_SETTING_PATH;
    return digest_with_text(0, is_in_study ? bl_path_name(text) : text);
}

/* That of the points and the version, and then one for each destination. */
static void digest_plan(const bl_plan *plan, const bl_results *results,
                        double digests[1 + DESTINATIONS])
{
    const unsigned roles = BL_ROLES(MEANING) | BL_ROLES(AXIS) | BL_ROLES(STOP);
    digests[0] = digest_with_text(bl_plan_fingerprint(plan, results, roles).strong, BL_VERSION);
    for (size_t d = 0; d < DESTINATIONS; d++)
        digests[1 + d] = digest_of_destination(plan->study, destination_keys[d]);
}

static bl_status compare_plans(const double *own, size_t rank, bl_packet *other, bl_error *error)
{
    if (bl_get(other) != own[0])
        return BL_REFUSE(error,
                         "rank %zu has other settings, other files or another version than rank 0; "
                         "for separate runs give --mpi off",
                         rank);
    for (size_t d = 0; d < DESTINATIONS; d++) {
        const double digest = bl_get(other);
        if (digest != 0 && digest != own[1 + d])
            return BL_REFUSE(error,
                             "rank %zu has another --%s than rank 0; for separate runs give "
                             "--mpi off",
                             rank, destination_keys[d]);
    }
    return BL_OK;
}

static bl_status answer(server *s, bl_request_kind kind, bl_packet *request, bl_packet *reply,
                        bl_error *error)
{
    const size_t row = bl_get_size(request, BL_MAX_ROWS);
    if (kind == BL_ASK_PLAN) {
        double digests[1 + DESTINATIONS];
        BL_TRY(bl_plan_create(s->study, &s->arena, &s->plan, &s->results, error));
        digest_plan(&s->plan, s->results, digests);
        bl_put_all(reply, digests, BL_COUNT(digests));
        return BL_OK;
    }
    if (row >= s->plan.count)
        return BL_FAIL(error, "a request came damaged");
    const bl_point *const point = &s->plan.points[row];
    const bl_settings *const settings = &point->settings;
    if (kind == BL_ASK_FRAMES) {
        const bl_link_inputs inputs = {&s->study->catalogue, settings->link, point->loaded};
        return bl_serve_frames(&s->frames, &inputs, point->machine, request, reply, error);
    }
    const bl_family_options family = bl_family_options_of(settings, point->loaded.points);
    return bl_serve_search(&family, point->loaded.channel, settings->seed, point->machine, request,
                           reply, error);
}

void bl_study_serve(const bl_study *study, const bl_team *team)
{
    server s = {.study = study};
    bl_packet request = {0}, reply = {0};
    for (;;) {
        team->receive(0, &request);
        const bl_request_kind kind = (bl_request_kind)bl_get_size(&request, BL_ASK_COUNT - 1);
        if (kind == BL_ASK_TO_LEAVE && !request.has_failed)
            break;
        bl_error error;
        bl_packet_reset(&reply, 0);
        bl_put(&reply, BL_OK);
        bl_status status = request.has_failed ? BL_FAIL(&error, "a request came damaged")
                                              : answer(&s, kind, &request, &reply, &error);
        if (status == BL_OK)
            status = bl_guard_check(&error);
        bl_team_answer(team, status, &error, &reply);
    }
    bl_packet_free(&request);
    bl_packet_free(&reply);
    bl_arena_release(&s.frames.arena);
    bl_arena_release(&s.arena);
    bl_results_destroy(s.results);
}

bl_status bl_team_check_plan(const bl_plan *plan, const bl_results *results, bl_error *error)
{
    const bl_team *const team = plan->team;
    double own[1 + DESTINATIONS];
    digest_plan(plan, results, own);
    bl_packet packet = {0};
    bl_status status = BL_OK;
    bl_begin_request(&packet, BL_ASK_PLAN, 0);
    for (size_t rank = 1; rank < team->size; rank++)
        team->send(rank, &packet);
    for (size_t rank = 1; rank < team->size; rank++) {
        bl_error cause;
        bl_status answered = bl_team_await(team, rank, &packet, &cause);
        if (answered == BL_OK)
            answered = compare_plans(own, rank, &packet, &cause);
        if (status == BL_OK && answered != BL_OK) {
            status = answered;
            *error = cause;
        }
    }
    bl_packet_free(&packet);
    return status;
}
