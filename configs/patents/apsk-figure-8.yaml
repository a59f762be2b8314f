# The limiter, and its output back-off when it is driven hard and when it is not.
job: capacity
title: "Figure 8: the hard limiter"
constellation: dvbs2x/32apsk-32/45
channel: hard-limiter
csat_n: 15
ibo: [-20, 10]
