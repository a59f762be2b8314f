# Every normal-frame MODCOD's threshold at FER 1e-2, beside the published Es/N0. Those are for a far
# lower error rate, so ours should lie a little below them.
job: threshold
title: DVB-S2 and S2X on AWGN at FER 1e-2
fer: 1e-2
cases:
  # ETSI EN 302 307-1, table 13: a transport-packet error ratio of 1e-7
  - {modcod: dvbs2/qpsk-1/4, reference: -2.35}
  - {modcod: dvbs2/qpsk-1/3, reference: -1.24}
  - {modcod: dvbs2/qpsk-2/5, reference: -0.30}
  - {modcod: dvbs2/qpsk-1/2, reference: 1.00}
  - {modcod: dvbs2/qpsk-3/5, reference: 2.23}
  - {modcod: dvbs2/qpsk-2/3, reference: 3.10}
  - {modcod: dvbs2/qpsk-3/4, reference: 4.03}
  - {modcod: dvbs2/qpsk-4/5, reference: 4.68}
  - {modcod: dvbs2/qpsk-5/6, reference: 5.18}
  - {modcod: dvbs2/qpsk-8/9, reference: 6.20}
  - {modcod: dvbs2/qpsk-9/10, reference: 6.42}
  - {modcod: dvbs2/8psk-3/5, reference: 5.50}
  - {modcod: dvbs2/8psk-2/3, reference: 6.62}
  - {modcod: dvbs2/8psk-3/4, reference: 7.91}
  - {modcod: dvbs2/8psk-5/6, reference: 9.35}
  - {modcod: dvbs2/8psk-8/9, reference: 10.69}
  - {modcod: dvbs2/8psk-9/10, reference: 10.98}
  - {modcod: dvbs2/16apsk-2/3, reference: 8.97}
  - {modcod: dvbs2/16apsk-3/4, reference: 10.21}
  - {modcod: dvbs2/16apsk-4/5, reference: 11.03}
  - {modcod: dvbs2/16apsk-5/6, reference: 11.61}
  - {modcod: dvbs2/16apsk-8/9, reference: 12.89}
  - {modcod: dvbs2/16apsk-9/10, reference: 13.13}
  - {modcod: dvbs2/32apsk-3/4, reference: 12.73}
  - {modcod: dvbs2/32apsk-4/5, reference: 13.64}
  - {modcod: dvbs2/32apsk-5/6, reference: 14.28}
  - {modcod: dvbs2/32apsk-8/9, reference: 15.69}
  - {modcod: dvbs2/32apsk-9/10, reference: 16.05}
  # ETSI EN 302 307-2, table 20a: FER 1e-5
  - {modcod: dvbs2x/qpsk-13/45, reference: -2.03}
  - {modcod: dvbs2x/qpsk-9/20, reference: 0.22}
  - {modcod: dvbs2x/qpsk-11/20, reference: 1.45}
  - {modcod: dvbs2x/8apsk-5/9-L, reference: 4.73}
  - {modcod: dvbs2x/8apsk-26/45-L, reference: 5.13}
  - {modcod: dvbs2x/8psk-23/36, reference: 6.12}
  - {modcod: dvbs2x/8psk-25/36, reference: 7.02}
  - {modcod: dvbs2x/8psk-13/18, reference: 7.49}
  - {modcod: dvbs2x/16apsk-1/2-L, reference: 5.97}
  - {modcod: dvbs2x/16apsk-8/15-L, reference: 6.55}
  - {modcod: dvbs2x/16apsk-5/9-L, reference: 6.84}
  - {modcod: dvbs2x/16apsk-26/45, reference: 7.51}
  - {modcod: dvbs2x/16apsk-3/5, reference: 7.80}
  - {modcod: dvbs2x/16apsk-3/5-L, reference: 7.41}
  - {modcod: dvbs2x/16apsk-28/45, reference: 8.10}
  - {modcod: dvbs2x/16apsk-23/36, reference: 8.38}
  - {modcod: dvbs2x/16apsk-2/3-L, reference: 8.43}
  - {modcod: dvbs2x/16apsk-25/36, reference: 9.27}
  - {modcod: dvbs2x/16apsk-13/18, reference: 9.71}
  - {modcod: dvbs2x/16apsk-7/9, reference: 10.65}
  - {modcod: dvbs2x/16apsk-77/90, reference: 11.99}
  - {modcod: dvbs2x/32apsk-2/3-L, reference: 11.10}
  - {modcod: dvbs2x/32apsk-32/45, reference: 11.75}
  - {modcod: dvbs2x/32apsk-11/15, reference: 12.17}
  - {modcod: dvbs2x/32apsk-7/9, reference: 13.05}
  - {modcod: dvbs2x/64apsk-32/45-L, reference: 13.98}
  - {modcod: dvbs2x/64apsk-11/15, reference: 14.81}
  - {modcod: dvbs2x/64apsk-7/9, reference: 15.47}
  - {modcod: dvbs2x/64apsk-4/5, reference: 15.87}
  - {modcod: dvbs2x/64apsk-5/6, reference: 16.55}
  - {modcod: dvbs2x/128apsk-3/4, reference: 17.73}
  - {modcod: dvbs2x/128apsk-7/9, reference: 18.53}
  - {modcod: dvbs2x/256apsk-29/45-L, reference: 16.98}
  - {modcod: dvbs2x/256apsk-2/3-L, reference: 17.24}
  - {modcod: dvbs2x/256apsk-31/45-L, reference: 18.10}
  - {modcod: dvbs2x/256apsk-32/45, reference: 18.59}
  - {modcod: dvbs2x/256apsk-11/15-L, reference: 18.84}
  - {modcod: dvbs2x/256apsk-3/4, reference: 19.57}
