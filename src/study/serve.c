#include "study/serve.h"

#include "optimizer/spread.h"
#include "sim/batches.h"
#include "study/identity.h"
#include "study/shard.h"

typedef struct {
    const bl_study *study;
    bl_arena arena;
    bl_plan plan;
    bl_results *results;
    bl_frame_server frames;
} server;

static double digest_of(const bl_plan *plan, const bl_results *results)
{
    uint64_t checksum = bl_plan_checksum(plan, results, BL_ROLES(MEANING) | BL_ROLES(AXIS));
    for (const char *letter = BL_VERSION; *letter; letter++)
        checksum = bl_checksum_add(checksum, (unsigned char)*letter);
    return (double)(checksum >> 12);
}

static bl_status answer(server *s, bl_request_kind kind, bl_packet *request, bl_packet *reply,
                        bl_error *error)
{
    const size_t row = bl_get_size(request, BL_MAX_ROWS);
    if (kind == BL_ASK_PLAN) {
        BL_TRY(bl_plan_create(s->study, &s->arena, &s->plan, &s->results, error));
        bl_put(reply, digest_of(&s->plan, s->results));
        return BL_OK;
    }
    if (row >= s->plan.count)
        return BL_FAIL(error, "a request came damaged");
    const bl_point *const point = &s->plan.points[row];
    const bl_settings *const settings = &point->settings;
    return kind == BL_ASK_FRAMES
               ? bl_serve_frames(&s->frames, &s->study->catalogue, &settings->link, point->machine,
                                 request, reply, error)
               : bl_serve_search(&settings->family, &settings->link.channel, settings->seed,
                                 point->machine, request, reply, error);
}

void bl_study_serve(const bl_study *study, const bl_error *failure, const bl_team *team)
{
    server s = {.study = study};
    bl_packet request = {0}, reply = {0};
    for (;;) {
        team->receive(0, &request);
        const bl_request_kind kind = (bl_request_kind)bl_get_size(&request, BL_ASK_COUNT - 1);
        if (kind == BL_ASK_TO_LEAVE && !request.has_failed)
            break;
        bl_error error = *failure;
        bl_packet_reset(&reply, 0);
        bl_put(&reply, BL_OK);
        const bl_status status = !study               ? BL_BAD_INPUT
                                 : request.has_failed ? BL_FAIL(&error, "a request came damaged")
                                                      : answer(&s, kind, &request, &reply, &error);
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
    const double own = digest_of(plan, results);
    bl_packet packet = {0};
    bl_status status = BL_OK;
    bl_begin_request(&packet, BL_ASK_PLAN, 0);
    for (size_t rank = 1; rank < team->size; rank++)
        team->send(rank, &packet);
    for (size_t rank = 1; rank < team->size; rank++) {
        bl_error cause;
        bl_status answered = bl_team_await(team, rank, &packet, &cause);
        if (answered == BL_OK && bl_get(&packet) != own)
            answered = BL_REFUSE(
                &cause, "rank %zu has other settings, other files or another version than rank 0",
                rank);
        if (status == BL_OK && answered != BL_OK) {
            status = answered;
            *error = cause;
        }
    }
    bl_packet_free(&packet);
    return status;
}
