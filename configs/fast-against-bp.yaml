# The default chain, then sum-product with the exact demapper, at FER 1e-2. Both meet the same payloads and noise.
job: threshold
title: The default decoder and sum-product
decoder: [fast, bp]
errors: 30
cases:
  - {modcod: dvbs2/qpsk-1/4}
  - {modcod: dvbs2/qpsk-1/2}
  - {modcod: dvbs2/qpsk-9/10}
  - {modcod: dvbs2/8psk-2/3}
  - {modcod: dvbs2/16apsk-5/6}
  - {modcod: dvbs2/32apsk-3/4}
  - {modcod: dvbs2x/64apsk-4/5}
  - {modcod: dvbs2x/256apsk-3/4}
  - {modcod: dvbs2/qpsk-1/4/short}
  - {modcod: dvbs2/32apsk-8/9/short}
  - {modcod: dvbt2/256qam-2/3, channel: rayleigh}
  - {modcod: dvbs2/16apsk-3/4/short, channel: rayleigh}
