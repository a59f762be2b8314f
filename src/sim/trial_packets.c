#include "sim/trial_packets.h"

#include <string.h>

/* Every field of an outcome is a uint32_t. */
enum { OUTCOME_FIELDS = sizeof(bl_frame_outcome) / sizeof(uint32_t) };

/* A packet holds 53 bits exactly, so this goes in halves. */
static void put_wide(bl_packet *packet, uint64_t value)
{
    bl_put(packet, (uint32_t)(value >> 32));
    bl_put(packet, (uint32_t)value);
}

static uint64_t get_wide(bl_packet *packet)
{
    const uint64_t high = bl_get_size(packet, UINT32_MAX);
    return high << 32 | bl_get_size(packet, UINT32_MAX);
}

static void put_moves(const bl_move *latest, bl_packet *packet)
{
    size_t count = 0;
    for (const bl_move *move = latest; move; move = move->earlier)
        count++;
    bl_put(packet, (double)count);
    for (const bl_move *move = latest; move; move = move->earlier) {
        put_wide(packet, move->number);
        bl_put(packet, (double)move->share);
        bl_put(packet, (double)move->strength);
        bl_put(packet, move->sets_own_snr);
        bl_put(packet, move->shortfall);
    }
}

static bl_status get_moves(bl_packet *packet, bl_arena *arena, bl_random *random, bl_error *error)
{
    const size_t count = bl_get_size(packet, BL_MAX_MOVES);
    bl_move *moves;
    BL_NEW(moves, count, arena, error);
    for (size_t m = 0; m < count; m++) {
        moves[m].earlier = m + 1 < count ? &moves[m + 1] : NULL;
        moves[m].number = get_wide(packet);
        moves[m].share = (float)bl_get(packet);
        moves[m].strength = (float)bl_get(packet);
        moves[m].sets_own_snr = bl_get_size(packet, 1);
        moves[m].shortfall = bl_get(packet);
    }
    random->move = count ? moves : NULL;
    return BL_OK;
}

static void put_forced(const bl_trial *trial, bl_packet *packet)
{
    bl_put(packet, (double)trial->forced_count);
    for (size_t f = 0; f < trial->forced_count; f++) {
        bl_put(packet, (double)trial->forced[f].symbol);
        for (size_t b = 0; b < BL_MAX_LABEL_BITS; b++)
            bl_put(packet, (double)trial->forced[f].llrs[b]);
    }
}

static bl_status get_forced(bl_packet *packet, bl_arena *arena, bl_trial *trial, bl_error *error)
{
    bl_forced_symbol *forced;
    trial->forced_count = bl_get_size(packet, packet->count);
    BL_NEW(forced, trial->forced_count, arena, error);
    for (size_t f = 0; f < trial->forced_count; f++) {
        forced[f].symbol = bl_get_size(packet, SIZE_MAX);
        for (size_t b = 0; b < BL_MAX_LABEL_BITS; b++)
            forced[f].llrs[b] = (float)bl_get(packet);
    }
    trial->forced = forced;
    return BL_OK;
}

void bl_trials_put(const bl_trials *list, bl_packet *packet)
{
    bl_put(packet, list->snr_db);
    bl_put(packet, (double)list->count);
    for (const bl_trial *trial = list->trials; trial < list->trials + list->count; trial++) {
        put_wide(packet, trial->random.seed);
        put_wide(packet, trial->random.point);
        put_wide(packet, trial->random.frame);
        bl_put(packet, trial->has_free_labels);
        bl_put(packet, trial->defers_retries);
        put_moves(trial->random.move, packet);
        put_forced(trial, packet);
    }
}

bl_status bl_trials_get(bl_packet *packet, bl_arena *arena, bl_trials *list, bl_error *error)
{
    bl_trial *trials;
    list->snr_db = bl_get(packet);
    list->count = bl_get_size(packet, BL_LARGEST_RUN);
    BL_NEW(trials, list->count, arena, error);
    for (bl_trial *trial = trials; trial < trials + list->count; trial++) {
        trial->random.seed = get_wide(packet);
        trial->random.point = get_wide(packet);
        trial->random.frame = get_wide(packet);
        trial->has_free_labels = bl_get_size(packet, 1);
        trial->defers_retries = bl_get_size(packet, 1);
        BL_TRY(get_moves(packet, arena, &trial->random, error));
        BL_TRY(get_forced(packet, arena, trial, error));
    }
    list->trials = trials;
    return packet->has_failed ? BL_FAIL(error, "a request came damaged") : BL_OK;
}

void bl_outcomes_put(const bl_frame_outcome *outcomes, size_t count, bl_packet *packet)
{
    for (size_t n = 0; n < count; n++) {
        uint32_t fields[OUTCOME_FIELDS];
        memcpy(fields, &outcomes[n], sizeof fields);
        for (size_t f = 0; f < OUTCOME_FIELDS; f++)
            bl_put(packet, fields[f]);
    }
}

void bl_outcomes_get(bl_packet *packet, bl_frame_outcome *outcomes, size_t count)
{
    for (size_t n = 0; n < count; n++) {
        uint32_t fields[OUTCOME_FIELDS];
        for (size_t f = 0; f < OUTCOME_FIELDS; f++)
            fields[f] = (uint32_t)bl_get_size(packet, UINT32_MAX);
        memcpy(&outcomes[n], fields, sizeof fields);
    }
}
