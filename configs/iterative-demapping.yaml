# What iterating between demapper and decoder gains. DVB-S2's 32APSK has labels that are not Gray; 16-QAM's
# are, and leave little to gain.
job: threshold
title: Iterative demapping
fer: 1e-2
errors: 30
precision: 0.02
demapper_rounds: [0, 1, 4]
cases:
  - {modcod: dvbs2/32apsk-3/4/short}
  - {modcod: dvbs2/16apsk-3/4/short, constellation: qam16}
