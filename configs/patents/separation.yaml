# The row-column separation of patent ES 2 750 847 against DVB-T2's, and its second embodiment.
job: threshold
title: Component separation on channels with memory
modcod: dvbt2/qpsk-3/4/short
channel: rayleigh
rotation: standard
fer: 0.05
precision: 0.05
cases:
  # A FEC block has 8100 cells, so this is one Doppler cycle a block.
  - {doppler: 1.2e-4, separation: none, label: "Doppler, not separated"}
  - {doppler: 1.2e-4, separation: dvbt2, label: "Doppler, DVB-T2"}
  - {doppler: 1.2e-4, separation: row-column, label: "Doppler, row-column"}
  - {doppler: 1.2e-4, separation: row-column, cell_interleaver: before-rotation, label: "Doppler, second embodiment"}
  # Four frames, which fade independently.
  - {frame_interleaver: 4, fading_block: 8100, separation: dvbt2, label: "4 frames, 2D, DVB-T2"}
  - {frame_interleaver: 4, fading_block: 8100, separation: row-column, label: "4 frames, 2D, row-column"}
  - {frame_interleaver: 4, fading_block: 8100, dimensions: 4, separation: dvbt2, label: "4 frames, 4D, DVB-T2"}
  - {frame_interleaver: 4, fading_block: 8100, dimensions: 4, separation: row-column, label: "4 frames, 4D, row-column"}
  # Two frames.
  - {frame_interleaver: 2, fading_block: 8100, separation: dvbt2, label: "2 frames, 2D, DVB-T2"}
  - {frame_interleaver: 2, fading_block: 8100, separation: row-column, label: "2 frames, 2D, row-column"}
