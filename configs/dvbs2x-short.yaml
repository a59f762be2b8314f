# Every short-frame MODCOD of DVB-S2X at the Es/N0 for which ETSI EN 302 307-2, table 20c, gives FER 1e-5.
title: DVB-S2X short frames at the published Es/N0
max_frames: 5e5
cases:
  - {modcod: dvbs2x/qpsk-11/45/short, esn0: -2.50}
  - {modcod: dvbs2x/qpsk-4/15/short, esn0: -2.24}
  - {modcod: dvbs2x/qpsk-14/45/short, esn0: -1.46}
  - {modcod: dvbs2x/qpsk-7/15/short, esn0: 0.60}
  - {modcod: dvbs2x/qpsk-8/15/short, esn0: 1.45}
  - {modcod: dvbs2x/qpsk-32/45/short, esn0: 3.66}
  - {modcod: dvbs2x/8psk-7/15/short, esn0: 3.83}
  - {modcod: dvbs2x/8psk-8/15/short, esn0: 4.71}
  - {modcod: dvbs2x/8psk-26/45/short, esn0: 5.52}
  - {modcod: dvbs2x/8psk-32/45/short, esn0: 7.54}
  - {modcod: dvbs2x/16apsk-7/15/short, esn0: 5.99}
  - {modcod: dvbs2x/16apsk-8/15/short, esn0: 6.93}
  - {modcod: dvbs2x/16apsk-26/45/short, esn0: 7.66}
  - {modcod: dvbs2x/16apsk-3/5/short, esn0: 8.10}
  - {modcod: dvbs2x/16apsk-32/45/short, esn0: 9.81}
  - {modcod: dvbs2x/32apsk-2/3/short, esn0: 11.41}
  - {modcod: dvbs2x/32apsk-32/45/short, esn0: 12.18}
