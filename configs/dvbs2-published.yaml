# The threshold of each MODCOD for which the standards publish an Es/N0, at the error rate that they publish it for.
job: threshold
title: DVB-S2 and S2X on AWGN, at the standards' own error rates
method: rare
precision: 0.03
max_frames: 3000
cases:
  # ETSI EN 302 307-1, table 13: a transport-packet error ratio of 1e-7
  - {modcod: dvbs2/qpsk-1/4, per: 1e-7, reference: -2.35}
  - {modcod: dvbs2/qpsk-1/3, per: 1e-7, reference: -1.24}
  - {modcod: dvbs2/qpsk-2/5, per: 1e-7, reference: -0.30}
  - {modcod: dvbs2/qpsk-1/2, per: 1e-7, reference: 1.00}
  - {modcod: dvbs2/qpsk-3/5, per: 1e-7, reference: 2.23}
  - {modcod: dvbs2/qpsk-2/3, per: 1e-7, reference: 3.10}
  - {modcod: dvbs2/qpsk-3/4, per: 1e-7, reference: 4.03}
  - {modcod: dvbs2/qpsk-4/5, per: 1e-7, reference: 4.68}
  - {modcod: dvbs2/qpsk-5/6, per: 1e-7, reference: 5.18}
  - {modcod: dvbs2/qpsk-8/9, per: 1e-7, reference: 6.20}
  - {modcod: dvbs2/qpsk-9/10, per: 1e-7, reference: 6.42}
  - {modcod: dvbs2/8psk-3/5, per: 1e-7, reference: 5.50}
  - {modcod: dvbs2/8psk-2/3, per: 1e-7, reference: 6.62}
  - {modcod: dvbs2/8psk-3/4, per: 1e-7, reference: 7.91}
  - {modcod: dvbs2/8psk-5/6, per: 1e-7, reference: 9.35}
  - {modcod: dvbs2/8psk-8/9, per: 1e-7, reference: 10.69}
  - {modcod: dvbs2/8psk-9/10, per: 1e-7, reference: 10.98}
  - {modcod: dvbs2/16apsk-2/3, per: 1e-7, reference: 8.97}
  - {modcod: dvbs2/16apsk-3/4, per: 1e-7, reference: 10.21}
  - {modcod: dvbs2/16apsk-4/5, per: 1e-7, reference: 11.03}
  - {modcod: dvbs2/16apsk-5/6, per: 1e-7, reference: 11.61}
  - {modcod: dvbs2/16apsk-8/9, per: 1e-7, reference: 12.89}
  - {modcod: dvbs2/16apsk-9/10, per: 1e-7, reference: 13.13}
  - {modcod: dvbs2/32apsk-3/4, per: 1e-7, reference: 12.73}
  - {modcod: dvbs2/32apsk-4/5, per: 1e-7, reference: 13.64}
  - {modcod: dvbs2/32apsk-5/6, per: 1e-7, reference: 14.28}
  - {modcod: dvbs2/32apsk-8/9, per: 1e-7, reference: 15.69}
  - {modcod: dvbs2/32apsk-9/10, per: 1e-7, reference: 16.05}
  # ETSI EN 302 307-2, table 20a: FER 1e-5
  - {modcod: dvbs2x/qpsk-13/45, fer: 1e-5, reference: -2.03}
  - {modcod: dvbs2x/qpsk-9/20, fer: 1e-5, reference: 0.22}
  - {modcod: dvbs2x/qpsk-11/20, fer: 1e-5, reference: 1.45}
  - {modcod: dvbs2x/8apsk-5/9-L, fer: 1e-5, reference: 4.73}
  - {modcod: dvbs2x/8apsk-26/45-L, fer: 1e-5, reference: 5.13}
  - {modcod: dvbs2x/8psk-23/36, fer: 1e-5, reference: 6.12}
  - {modcod: dvbs2x/8psk-25/36, fer: 1e-5, reference: 7.02}
  - {modcod: dvbs2x/8psk-13/18, fer: 1e-5, reference: 7.49}
  - {modcod: dvbs2x/16apsk-1/2-L, fer: 1e-5, reference: 5.97}
  - {modcod: dvbs2x/16apsk-8/15-L, fer: 1e-5, reference: 6.55}
  - {modcod: dvbs2x/16apsk-5/9-L, fer: 1e-5, reference: 6.84}
  - {modcod: dvbs2x/16apsk-26/45, fer: 1e-5, reference: 7.51}
  - {modcod: dvbs2x/16apsk-3/5, fer: 1e-5, reference: 7.80}
  - {modcod: dvbs2x/16apsk-3/5-L, fer: 1e-5, reference: 7.41}
  - {modcod: dvbs2x/16apsk-28/45, fer: 1e-5, reference: 8.10}
  - {modcod: dvbs2x/16apsk-23/36, fer: 1e-5, reference: 8.38}
  - {modcod: dvbs2x/16apsk-2/3-L, fer: 1e-5, reference: 8.43}
  - {modcod: dvbs2x/16apsk-25/36, fer: 1e-5, reference: 9.27}
  - {modcod: dvbs2x/16apsk-13/18, fer: 1e-5, reference: 9.71}
  - {modcod: dvbs2x/16apsk-7/9, fer: 1e-5, reference: 10.65}
  - {modcod: dvbs2x/16apsk-77/90, fer: 1e-5, reference: 11.99}
  - {modcod: dvbs2x/32apsk-2/3-L, fer: 1e-5, reference: 11.10}
  - {modcod: dvbs2x/32apsk-32/45, fer: 1e-5, reference: 11.75}
  - {modcod: dvbs2x/32apsk-11/15, fer: 1e-5, reference: 12.17}
  - {modcod: dvbs2x/32apsk-7/9, fer: 1e-5, reference: 13.05}
  - {modcod: dvbs2x/64apsk-32/45-L, fer: 1e-5, reference: 13.98}
  - {modcod: dvbs2x/64apsk-11/15, fer: 1e-5, reference: 14.81}
  - {modcod: dvbs2x/64apsk-7/9, fer: 1e-5, reference: 15.47}
  - {modcod: dvbs2x/64apsk-4/5, fer: 1e-5, reference: 15.87}
  - {modcod: dvbs2x/64apsk-5/6, fer: 1e-5, reference: 16.55}
  - {modcod: dvbs2x/128apsk-3/4, fer: 1e-5, reference: 17.73}
  - {modcod: dvbs2x/128apsk-7/9, fer: 1e-5, reference: 18.53}
  - {modcod: dvbs2x/256apsk-29/45-L, fer: 1e-5, reference: 16.98}
  - {modcod: dvbs2x/256apsk-2/3-L, fer: 1e-5, reference: 17.24}
  - {modcod: dvbs2x/256apsk-31/45-L, fer: 1e-5, reference: 18.10}
  - {modcod: dvbs2x/256apsk-32/45, fer: 1e-5, reference: 18.59}
  - {modcod: dvbs2x/256apsk-11/15-L, fer: 1e-5, reference: 18.84}
  - {modcod: dvbs2x/256apsk-3/4, fer: 1e-5, reference: 19.57}
  # The same, table 20c
  - {modcod: dvbs2x/qpsk-11/45/short, fer: 1e-5, reference: -2.50}
  - {modcod: dvbs2x/qpsk-4/15/short, fer: 1e-5, reference: -2.24}
  - {modcod: dvbs2x/qpsk-14/45/short, fer: 1e-5, reference: -1.46}
  - {modcod: dvbs2x/qpsk-7/15/short, fer: 1e-5, reference: 0.60}
  - {modcod: dvbs2x/qpsk-8/15/short, fer: 1e-5, reference: 1.45}
  - {modcod: dvbs2x/qpsk-32/45/short, fer: 1e-5, reference: 3.66}
  - {modcod: dvbs2x/8psk-7/15/short, fer: 1e-5, reference: 3.83}
  - {modcod: dvbs2x/8psk-8/15/short, fer: 1e-5, reference: 4.71}
  - {modcod: dvbs2x/8psk-26/45/short, fer: 1e-5, reference: 5.52}
  - {modcod: dvbs2x/8psk-32/45/short, fer: 1e-5, reference: 7.54}
  - {modcod: dvbs2x/16apsk-7/15/short, fer: 1e-5, reference: 5.99}
  - {modcod: dvbs2x/16apsk-8/15/short, fer: 1e-5, reference: 6.93}
  - {modcod: dvbs2x/16apsk-26/45/short, fer: 1e-5, reference: 7.66}
  - {modcod: dvbs2x/16apsk-3/5/short, fer: 1e-5, reference: 8.10}
  - {modcod: dvbs2x/16apsk-32/45/short, fer: 1e-5, reference: 9.81}
  - {modcod: dvbs2x/32apsk-2/3/short, fer: 1e-5, reference: 11.41}
  - {modcod: dvbs2x/32apsk-32/45/short, fer: 1e-5, reference: 12.18}
