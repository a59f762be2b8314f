# The three 4+8+4+16APSK MODCODs of patent ES 2 629 907 on the hard limiter, with the patent's ring ratios,
# beside its Csat/N.
job: threshold
title: 4+8+4+16APSK on the hard limiter
channel: hard-limiter
fer: 1e-3
errors: 50
cases:
  - {modcod: dvbs2x/32apsk-32/45, reference: 14.50}
  - {modcod: dvbs2x/32apsk-11/15, reference: 14.91}
  - {modcod: dvbs2x/32apsk-7/9, reference: 15.84}
