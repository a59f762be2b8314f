# The first study that ./run_sweep.sh runs: waterfalls of DVB-S2 and S2X MODCODs.
job: simulate
title: DVB-S2 and DVB-S2X on AWGN
errors: 100
max_frames: 20000
stop_below: 2e-4
cases:
  - {modcod: dvbs2/8psk-3/5, esn0: 5.1:0.05:5.8}
  - {modcod: dvbs2x/8psk-23/36, esn0: 5.7:0.05:6.4}
  - {modcod: dvbs2/8psk-2/3, esn0: 6.2:0.05:6.9}
  - {modcod: dvbs2x/8apsk-26/45-L, esn0: 4.7:0.05:5.4}
  - {modcod: dvbs2x/16apsk-1/2-L, esn0: 5.4:0.05:6.1}
  - {modcod: dvbs2x/16apsk-5/9-L, esn0: 6.4:0.05:7.1}
