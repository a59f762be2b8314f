/* Processes that share a study's work. Rank 0 leads: it takes every decision and writes every file.
 * The others answer its requests, one at a time. */
#ifndef BL_CLUSTER_TEAM_H
#define BL_CLUSTER_TEAM_H

#include "core/arena.h"
#include "core/packet.h"

/* The transport is the caller's, so that the library needs no MPI. */
typedef struct bl_team {
    size_t size;
    void (*send)(size_t rank, const bl_packet *packet);
    void (*receive)(size_t rank, bl_packet *packet);
} bl_team;

/* A request begins with its kind and its row of the study, and an answer with its status. */
typedef enum {
    BL_ASK_TO_LEAVE,
    BL_ASK_PLAN,
    BL_ASK_FRAMES,
    BL_ASK_SEARCH,
    BL_ASK_COUNT
} bl_request_kind;

void bl_begin_request(bl_packet *request, bl_request_kind kind, size_t row);

/* Waits for a rank's answer, and returns its status. */
bl_status bl_team_await(const bl_team *team, size_t rank, bl_packet *answer, bl_error *error);

/* The other side: makes `answer`, which began with BL_OK, say what `status` says, and sends it. */
void bl_team_answer(const bl_team *team, bl_status status, const bl_error *error,
                    bl_packet *answer);

void bl_team_dismiss(const bl_team *team);

/* Divides work by how fast each rank has lately been. */
typedef struct {
    size_t ranks;
    double *work, *seconds;
    size_t *shares;
} bl_balance;

bl_status bl_balance_create(const bl_team *team, bl_arena *arena, bl_balance *balance,
                            bl_error *error);

/* Fills the shares, which add up to `total`. */
void bl_balance_divide(const bl_balance *balance, size_t total);
void bl_balance_note(const bl_balance *balance, size_t rank, size_t work, double seconds);

#endif
