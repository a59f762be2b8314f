# The angles behind `rotation: standard` in 4 and 8 dimensions, and for comparison in 2.
job: optimize
title: Best rotation angle at rate 4/5, Rayleigh, 15% erased
family: rotation
effort: 0
channel: rayleigh
erasure: 0.15
rate: 4/5
dimensions: [2, 4, 8]
constellation: [qpsk, qam16, qam64, qam256]
