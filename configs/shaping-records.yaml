# The optimiser, with default settings, against published constellations. Each reference is the BICM
# capacity computed from the published points; the search never sees it.
job: optimize
cases:
  # ATSC 3.0, each at the SNR that its long code needs
  - {family: nuc2d, size: 16, esn0: -2.73, reference_bicm: 0.61181}
  - {family: nuc2d, size: 16, esn0: 1.46, reference_bicm: 1.18606}
  - {family: nuc2d, size: 16, esn0: 4.21, reference_bicm: 1.77611}
  - {family: nuc2d, size: 16, esn0: 6.3, reference_bicm: 2.29478}
  - {family: nuc2d, size: 16, esn0: 8.36, reference_bicm: 2.80425}
  - {family: nuc2d, size: 16, esn0: 10.57, reference_bicm: 3.30125}
  - {family: nuc2d, size: 64, esn0: -0.26, reference_bicm: 0.91527}
  - {family: nuc2d, size: 64, esn0: 4.15, reference_bicm: 1.76163}
  - {family: nuc2d, size: 64, esn0: 7.66, reference_bicm: 2.64930}
  - {family: nuc2d, size: 64, esn0: 10.31, reference_bicm: 3.43246}
  - {family: nuc2d, size: 64, esn0: 12.88, reference_bicm: 4.20065}
  - {family: nuc2d, size: 64, esn0: 15.57, reference_bicm: 4.94791}
  - {family: nuc2d, size: 256, esn0: 1.6, reference_bicm: 1.21230}
  - {family: nuc2d, size: 256, esn0: 6.57, reference_bicm: 2.34680}
  - {family: nuc2d, size: 256, esn0: 10.61, reference_bicm: 3.51777}
  - {family: nuc2d, size: 256, esn0: 13.91, reference_bicm: 4.54936}
  - {family: nuc2d, size: 256, esn0: 17.13, reference_bicm: 5.58088}
  - {family: nuc2d, size: 256, esn0: 20.44, reference_bicm: 6.58402}
  - {family: nuc1d, size: 1024, esn0: 3.23, reference_bicm: 1.52137}
  - {family: nuc1d, size: 1024, esn0: 8.77, reference_bicm: 2.92262}
  - {family: nuc1d, size: 1024, esn0: 13.46, reference_bicm: 4.37194}
  - {family: nuc1d, size: 1024, esn0: 17.46, reference_bicm: 5.66204}
  - {family: nuc1d, size: 1024, esn0: 21.35, reference_bicm: 6.93649}
  - {family: nuc1d, size: 1024, esn0: 25.52, reference_bicm: 8.21357}
  - {family: nuc1d, size: 4096, esn0: 4.58, reference_bicm: 1.82007}
  - {family: nuc1d, size: 4096, esn0: 10.73, reference_bicm: 3.49463}
  - {family: nuc1d, size: 4096, esn0: 16.04, reference_bicm: 5.25061}
  - {family: nuc1d, size: 4096, esn0: 20.69, reference_bicm: 6.78117}
  - {family: nuc1d, size: 4096, esn0: 25.55, reference_bicm: 8.34761}
  - {family: nuc1d, size: 4096, esn0: 30.34, reference_bicm: 9.84778}
  # The geometric shaping database of Chen, Liang and Alvarado (TU Eindhoven), at the design SNR
  - {family: nuc2d, size: 16, esn0: 11, reference_bicm: 3.39287}
  - {family: nuc2d, size: 64, esn0: 15, reference_bicm: 4.79906}
  - {family: nuc2d, size: 64, esn0: 16, reference_bicm: 5.06456}
  - {family: nuc2d, size: 128, esn0: 18, reference_bicm: 5.76444}
  - {family: nuc2d, size: 256, esn0: 20, reference_bicm: 6.47469}
  - {family: nuc2d, size: 1024, esn0: 25, reference_bicm: 8.15884}
  - {family: nuc2d, size: 4096, esn0: 30, reference_bicm: 9.83963}
  # Records that the search was not developed against. The first is DVB-S2X's 256APSK for rate 20/30.
  - {family: nuc2d, size: 256, esn0: 17.24, reference_bicm: 5.62691}
  - {family: nuc2d, size: 8, esn0: 8, reference_bicm: 2.42635}
  - {family: free, size: 8, esn0: 7.752, reference_bicm: 2.39869}
  - {family: nuc2d, size: 16, esn0: 10, reference_bicm: 3.17589}
  - {family: free, size: 8, esn0: 7.215, objective: cm} # the record is a CM capacity of 2.39927
