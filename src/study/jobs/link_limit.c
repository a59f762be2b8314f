#include "study/jobs/link_limit.h"

#include "channel/channel.h"
#include "theory/capacity.h"
#include "theory/outage.h"
#include "tuning/meter.h"

enum { FRAMES_FOR_CAPACITY = 32 };

bl_status bl_ergodic_limit_db(const bl_task *task, const bl_link *link, double rate,
                              bl_arena *scratch, double *snr_db, bl_error *error)
{
    if (!bl_link_is_plain(link)) {
        bl_meter *meter;
        BL_TRY(bl_meter_create(link, task->machine.tier, task->monitor, scratch, &meter, error));
        return bl_meter_snr_for_rate(meter, rate, FRAMES_FOR_CAPACITY, 1e-3, snr_db, error);
    }
    const bl_fading_law law = bl_channel_law(link->channel, BL_LAW_FINE);
    bl_capacity *capacity;
    BL_TRY(
        bl_capacity_create(bl_link_points(link), &law, task->machine, scratch, &capacity, error));
    *snr_db = bl_capacity_esn0_db(capacity, rate, BL_MEASURE_BICM);
    return BL_OK;
}

/* Does each FEC block of a transmission frame lie within one fading block? `times` is scratch for a
 * block's cells. */
static bool meets_one_gain(const bl_link *link, uint32_t *times)
{
    const bl_framing *const framing = link->framing;
    const uint64_t length = link->channel->properties.steady_cells;
    for (uint64_t block = 0; block < framing->options.fec_blocks; block++) {
        bl_framing_positions(framing, block, times);
        for (size_t cell = 1; cell < framing->cells; cell++)
            if (times[cell] / length != times[0] / length)
                return false;
    }
    return true;
}

/* The limit of the same link without fading, plus the fade that a share `fer` of the frames exceed.
 */
static bl_status outage_limit(const bl_task *task, const bl_link *link, double fer,
                              bl_arena *scratch, double *snr_db, bl_error *error)
{
    const bl_channel_options options = bl_channel_without_memory(link->channel).options;
    bl_link unfaded = *link;
    BL_TRY(bl_channel_create(bl_channel_kind_at(BL_PLAIN_NOISE), &options, scratch,
                             &unfaded.channel, error));
    BL_TRY(bl_ergodic_limit_db(task, &unfaded, bl_link_needed_rate(link), scratch, snr_db, error));
    *snr_db += bl_fade_margin_db(link->channel->properties.k_factor, fer);
    return BL_OK;
}

bl_status bl_link_limit_db(const bl_task *task, const bl_link *link, double fer, bl_arena *scratch,
                           double *snr_db, bl_error *error)
{
    const bl_channel_properties *const channel = &link->channel->properties;
    *snr_db = (double)NAN;
    if (!link->codec->is_coded || channel->has_ofdm_waveform || link->modem->options.uncoded_planes)
        return BL_OK;
    if (!channel->has_long_fades)
        return bl_ergodic_limit_db(task, link, bl_link_needed_rate(link), scratch, snr_db, error);
    if (channel->steady_cells == 0)
        return BL_OK;
    uint32_t *times;
    BL_NEW(times, link->framing->cells, scratch, error);
    return meets_one_gain(link, times) ? outage_limit(task, link, fer, scratch, snr_db, error)
                                       : BL_OK;
}
