# The same two schemes, when a FEC block is spread over four frames that fade independently.
title: QPSK 3/4 over four fading frames
modcod: dvbt2/qpsk-3/4/short
channel: rayleigh
rotation: standard
frame_interleaver: 4
fading_block: 8100
dimensions: [2, 4]
separation: [dvbt2, row-column]
esn0: 6:2:16
errors: 400
