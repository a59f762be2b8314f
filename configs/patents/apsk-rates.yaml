# The SNR that each constellation of figure 6 needs, at rates below 4.4 bit.
job: capacity
efficiency: [2, 2.5, 3, 3.5, 4, 4.3]
cases:
  - {label: 4+8+4+16APSK, constellation: dvbs2x/32apsk-32/45}
  - {label: A, constellation: dvbs2/32apsk-3/4}
  - {label: B, constellation: ../../results/patents/apsk-b.h5}
