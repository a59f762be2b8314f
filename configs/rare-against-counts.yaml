# Estimates beside 50 counted errors, at FER 1e-5 or a little below. Each link has a row of each method.
title: Rare errors, estimated and counted
errors: 50
cases:
  # On a floor
  - {code: ../tests/data/tanner155.qc, constellation: qpsk, esn0: 4.2, method: rare}
  - {code: ../tests/data/tanner155.qc, constellation: qpsk, esn0: 4.2, max_frames: 3e7}
  - {code: ../tests/data/tanner155.qc, constellation: qam64, channel: rayleigh, esn0: 18.6, method: rare}
  - {code: ../tests/data/tanner155.qc, constellation: qam64, channel: rayleigh, esn0: 18.6, max_frames: 3e7}
  - {code: nr, payload_bits: 1264, sent_bits: 1920, constellation: nr-qam16, esn0: 10.25, method: rare}
  - {code: nr, payload_bits: 1264, sent_bits: 1920, constellation: nr-qam16, esn0: 10.25, max_frames: 3e7}
  # Without a floor search, so by splitting alone
  - {code: ../tests/data/tanner155.qc, constellation: qam16, channel: rayleigh, rotation: standard, esn0: 14.1, method: rare}
  - {code: ../tests/data/tanner155.qc, constellation: qam16, channel: rayleigh, rotation: standard, esn0: 14.1, max_frames: 3e7}
  - {code: ../tests/data/tanner155.qc, constellation: dvbs2/32apsk-3/4, channel: hard-limiter, ibo: 0, csat_n: 16.3, method: rare}
  - {code: ../tests/data/tanner155.qc, constellation: dvbs2/32apsk-3/4, channel: hard-limiter, ibo: 0, csat_n: 16.3, max_frames: 3e7}
  - {code: wifi-1944-5_6, constellation: dvbs2/16apsk-5/6, channel: hard-limiter, ibo: 0, csat_n: 15.65, method: rare}
  - {code: wifi-1944-5_6, constellation: dvbs2/16apsk-5/6, channel: hard-limiter, ibo: 0, csat_n: 15.65, max_frames: 3e7}
  # DVB's frames. High rates take few iterations, and so are the quickest to count. Half of the first link's errors
  # are on sets too many to list.
  - {code: dvbs2-short-8_9, bch: on, constellation: dvbs2x/256apsk-3/4, esn0: 24.49, method: rare}
  - {code: dvbs2-short-8_9, bch: on, constellation: dvbs2x/256apsk-3/4, esn0: 24.49, max_frames: 3e7}
  - {modcod: dvbs2/qpsk-8/9/short, channel: rayleigh, esn0: 12.93, method: rare}
  - {modcod: dvbs2/qpsk-8/9/short, channel: rayleigh, esn0: 12.93, max_frames: 3e7}
  - {modcod: dvbs2/32apsk-9/10, esn0: 15.875, method: rare}
  - {modcod: dvbs2/32apsk-9/10, esn0: 15.875, max_frames: 3e7}
