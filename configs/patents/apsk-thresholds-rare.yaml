# The MODCODs of apsk-thresholds.yaml at FER 1e-5, for which DVB-S2X gives the same Csat/N as the patent.
job: threshold
title: 4+8+4+16APSK on the hard limiter, at FER 1e-5
channel: hard-limiter
method: rare
fer: 1e-5
precision: 0.03
cases:
  - {modcod: dvbs2x/32apsk-32/45, reference: 14.50}
  - {modcod: dvbs2x/32apsk-11/15, reference: 14.91}
  - {modcod: dvbs2x/32apsk-7/9, reference: 15.84}
