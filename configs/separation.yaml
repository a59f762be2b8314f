# The row-column separation of patent ES 2 750 847 against DVB-T2's. A FEC block has 8100 cells.
job: threshold
title: Component separation on channels with memory
modcod: dvbt2/qpsk-3/4/short
rotation: standard
precision: 0.05
cases:
  # One Doppler cycle per block, and then ten.
  - {channel: rayleigh, doppler: [1.2e-4, 1.2e-3], separation: [none, dvbt2, row-column]}
  - {channel: rayleigh, doppler: [1.2e-4, 1.2e-3], separation: row-column, cell_interleaver: before-rotation}
  # Four frames, which fade independently.
  - {channel: rayleigh, frame_interleaver: 4, fading_block: 8100, dimensions: [2, 4], separation: [dvbt2, row-column]}
  - {channel: rayleigh, frame_interleaver: 4, fading_block: 8100, dimensions: [2, 4], separation: row-column, cell_interleaver: before-rotation}
