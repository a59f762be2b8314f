# With more than 1 - R of the cells erased, plain QAM fails at every SNR.
title: QPSK 5/6 on Rayleigh fading, with 20% of the cells erased
modcod: dvbt2/qpsk-5/6
channel: rayleigh
erasure: 0.2
errors: 50
max_frames: 10000
stop_below: 3e-4
cases:
  - {label: plain, esn0: 10:4:30}
  - {label: rotated in 2D, rotation: standard, esn0: 13:0.2:16}
  - {label: rotated in 4D, rotation: standard, dimensions: 4, esn0: 11:0.2:14}
