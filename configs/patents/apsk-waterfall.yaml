# One curve of figure 9 or 10. The gallery replaces the code, constellation, interleaver, ibo and csat_n by those that
# apsk-figure-9.yaml or apsk-figure-10.yaml has found.
modcod: dvbs2x/32apsk-7/9
channel: hard-limiter
csat_n: 15.4:0.05:15.9
max_frames: 20000
stop_below: 1e-3
