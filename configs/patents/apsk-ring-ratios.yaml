# The ring ratios with which each of those codes works best on the hard limiter, from a start that knows
# nothing of the patent's. Compare the thresholds with those of apsk-thresholds.yaml.
job: optimize
title: Optimised ring ratios on the hard limiter
objective: threshold
modcod: [dvbs2x/32apsk-32/45, dvbs2x/32apsk-11/15, dvbs2x/32apsk-7/9]
channel: hard-limiter
ratios: 2,3,4
fer: 1e-3
errors: 50
