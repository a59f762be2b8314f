#include "cluster/team.h"

#include <math.h>

/* What is left of the earlier measurements at each new one. */
#define MEMORY 0.7

void bl_begin_request(bl_packet *request, bl_request_kind kind, size_t row)
{
    bl_packet_reset(request, 0);
    bl_put(request, kind);
    bl_put(request, (double)row);
}

bl_status bl_team_await(const bl_team *team, size_t rank, bl_packet *answer, bl_error *error)
{
    team->receive(rank, answer);
    const bl_status status = (bl_status)bl_get_size(answer, BL_INTERRUPTED);
    if (answer->has_failed)
        return BL_FAIL(error, "rank %zu: out of memory", rank);
    if (status != BL_OK) {
        bl_get_text(answer, error->message, sizeof error->message);
        bl_error_prefix(error, "rank %zu", rank);
    }
    return status;
}

void bl_team_answer(const bl_team *team, bl_status status, const bl_error *error, bl_packet *answer)
{
    if (status != BL_OK || answer->has_failed) {
        bl_packet_reset(answer, 0);
        bl_put(answer, status == BL_OK ? BL_FAILED : status);
        bl_put_text(answer, status == BL_OK ? "out of memory" : error->message);
    }
    team->send(0, answer);
}

void bl_team_dismiss(const bl_team *team)
{
    for (size_t rank = 1; rank < team->size; rank++)
        team->send(rank, &(bl_packet){(double[]){BL_ASK_TO_LEAVE, 0}, .count = 2});
}

bl_status bl_balance_create(const bl_team *team, bl_arena *arena, bl_balance *balance,
                            bl_error *error)
{
    balance->ranks = team ? team->size : 1;
    BL_NEW(balance->work, balance->ranks, arena, error);
    BL_NEW(balance->seconds, balance->ranks, arena, error);
    BL_NEW(balance->shares, balance->ranks, arena, error);
    return BL_OK;
}

/* A rank that has not been measured counts as the fastest that has, so that it soon is. */
static double speed_of(const bl_balance *balance, size_t rank, double fastest)
{
    return balance->seconds[rank] > 0 ? balance->work[rank] / balance->seconds[rank] : fastest;
}

void bl_balance_divide(const bl_balance *balance, size_t total)
{
    double fastest = 1e-9, sum = 0, reached = 0;
    for (size_t rank = 0; rank < balance->ranks; rank++)
        fastest = fmax(fastest, speed_of(balance, rank, fastest));
    for (size_t rank = 0; rank < balance->ranks; rank++)
        sum += speed_of(balance, rank, fastest);
    for (size_t rank = 0, given = 0; rank < balance->ranks; rank++) {
        reached += speed_of(balance, rank, fastest);
        balance->shares[rank] = (size_t)round(reached / sum * (double)total) - given;
        given += balance->shares[rank];
    }
}

void bl_balance_note(const bl_balance *balance, size_t rank, size_t work, double seconds)
{
    if (work > 0 && seconds > 0) {
        balance->work[rank] = MEMORY * balance->work[rank] + (double)work;
        balance->seconds[rank] = MEMORY * balance->seconds[rank] + seconds;
    }
}
