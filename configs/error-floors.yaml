# A million frames at the Es/N0 for which EN 302 307-2 gives FER 1e-5, at a low, a middle and a high rate.
title: No floor at the published Es/N0
max_frames: 1e6
cases:
  - {modcod: dvbs2x/qpsk-13/45, esn0: -2.03}
  - {modcod: dvbs2x/16apsk-3/5, esn0: 7.80}
  - {modcod: dvbs2x/16apsk-77/90, esn0: 11.99}
