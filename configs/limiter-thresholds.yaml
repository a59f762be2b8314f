# Every normal-frame S2X MODCOD on the hard limiter at FER 1e-2, beside the published Csat/N. That is for
# FER 1e-5, so ours should lie a little below it.
job: threshold
title: DVB-S2X on the hard limiter
channel: hard-limiter
fer: 1e-2
errors: 30
precision: 0.02
cases:
  # ETSI EN 302 307-2, table 20a: roll-off 0.10, input back-off optimised
  - {modcod: dvbs2x/qpsk-13/45, reference: -1.60}
  - {modcod: dvbs2x/qpsk-9/20, reference: 0.69}
  - {modcod: dvbs2x/qpsk-11/20, reference: 1.97}
  - {modcod: dvbs2x/8apsk-5/9-L, reference: 5.95}
  - {modcod: dvbs2x/8apsk-26/45-L, reference: 6.35}
  - {modcod: dvbs2x/8psk-23/36, reference: 6.96}
  - {modcod: dvbs2x/8psk-25/36, reference: 7.93}
  - {modcod: dvbs2x/8psk-13/18, reference: 8.42}
  - {modcod: dvbs2x/16apsk-1/2-L, reference: 8.4}
  - {modcod: dvbs2x/16apsk-8/15-L, reference: 9.0}
  - {modcod: dvbs2x/16apsk-5/9-L, reference: 9.35}
  - {modcod: dvbs2x/16apsk-26/45, reference: 9.17}
  - {modcod: dvbs2x/16apsk-3/5, reference: 9.38}
  - {modcod: dvbs2x/16apsk-3/5-L, reference: 9.94}
  - {modcod: dvbs2x/16apsk-28/45, reference: 9.76}
  - {modcod: dvbs2x/16apsk-23/36, reference: 10.04}
  - {modcod: dvbs2x/16apsk-2/3-L, reference: 11.06}
  - {modcod: dvbs2x/16apsk-25/36, reference: 11.04}
  - {modcod: dvbs2x/16apsk-13/18, reference: 11.52}
  - {modcod: dvbs2x/16apsk-7/9, reference: 12.50}
  - {modcod: dvbs2x/16apsk-77/90, reference: 14.00}
  - {modcod: dvbs2x/32apsk-2/3-L, reference: 13.81}
  - {modcod: dvbs2x/32apsk-32/45, reference: 14.50}
  - {modcod: dvbs2x/32apsk-11/15, reference: 14.91}
  - {modcod: dvbs2x/32apsk-7/9, reference: 15.84}
  - {modcod: dvbs2x/64apsk-32/45-L, reference: 17.7}
  - {modcod: dvbs2x/64apsk-11/15, reference: 17.97}
  - {modcod: dvbs2x/64apsk-7/9, reference: 19.10}
  - {modcod: dvbs2x/64apsk-4/5, reference: 19.54}
  - {modcod: dvbs2x/64apsk-5/6, reference: 20.44}
  - {modcod: dvbs2x/128apsk-3/4, reference: 21.43}
  - {modcod: dvbs2x/128apsk-7/9, reference: 22.21}
  - {modcod: dvbs2x/256apsk-29/45-L, reference: 21.6}
  - {modcod: dvbs2x/256apsk-2/3-L, reference: 21.89}
  - {modcod: dvbs2x/256apsk-31/45-L, reference: 22.9}
  - {modcod: dvbs2x/256apsk-32/45, reference: 22.91}
  - {modcod: dvbs2x/256apsk-11/15-L, reference: 23.80}
  - {modcod: dvbs2x/256apsk-3/4, reference: 24.02}
