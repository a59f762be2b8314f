# Estimates beside 50 counted errors, near FER 1e-5, for the Tanner code. The first two links are on its floor. The last two have no
# floor search, and so test splitting alone.
title: Rare errors, estimated and counted
code: ../tests/data/tanner155.qc
errors: 50
cases:
  - {constellation: qpsk, esn0: 4.2, method: rare}
  - {constellation: qpsk, esn0: 4.2, max_frames: 3e7}
  - {constellation: qam64, channel: rayleigh, esn0: 18.6, method: rare}
  - {constellation: qam64, channel: rayleigh, esn0: 18.6, max_frames: 3e7}
  - {constellation: qam16, channel: rayleigh, rotation: standard, esn0: 14.1, method: rare}
  - {constellation: qam16, channel: rayleigh, rotation: standard, esn0: 14.1, max_frames: 3e7}
  - {constellation: dvbs2/32apsk-3/4, channel: hard-limiter, ibo: 0, csat_n: 16.3, method: rare}
  - {constellation: dvbs2/32apsk-3/4, channel: hard-limiter, ibo: 0, csat_n: 16.3, max_frames: 3e7}
