/* A transponder: the waveform through an amplifier, then noise. Saturation has unit power, so the
 * SNR is Csat/N. */
#include "channel/channel.h"

void bl_satellite_apply(const bl_channel_pass *pass, bl_cells *cells)
{
    bl_waveform_pass_fn *const send = BL_KERNEL(bl_waveform_pass, pass->tier);
    send(pass->channel->waveform, (float)pass->drive, cells, pass->scratch, pass->output_power);
    bl_awgn_apply(pass, cells);
}
