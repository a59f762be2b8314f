# Carrier jitter of the 4+8+4+16APSK of patent ES 2 629 907 and of DVB-S2's 32APSK, computed and simulated.
job: jitter
title: Carrier jitter of 32APSK, loop bandwidth 1e-4
constellation: [dvbs2x/32apsk-32/45, dvbs2/32apsk-3/4]
detector: [optimal, decision-directed, viterbi-viterbi]
esn0: 10:2:22
loop_symbols: 2e7
