# DVB-T2 on AWGN, beside an independent simulation with sum-product decoding and one exact demapping pass
# (erankavija/gf2).
job: threshold
title: DVB-T2 on AWGN
fer: 1e-4
errors: 10
precision: 0.03
cases:
  - {modcod: dvbt2/16qam-1/2, reference: 6.167}
  - {modcod: dvbt2/16qam-2/3, reference: 9.017}
  - {modcod: dvbt2/16qam-3/4, reference: 10.224}
  - {modcod: dvbt2/64qam-1/2, reference: 10.506}
  - {modcod: dvbt2/64qam-2/3, reference: 14.085}
  - {modcod: dvbt2/64qam-3/4, reference: 15.614}
