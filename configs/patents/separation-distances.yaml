# Patent ES 2 750 847: how close the components of a vector come, in a FEC block of 8100 cells.
job: spacing
title: Distance between the components of a vector
modcod: dvbt2/qpsk-3/4/short
rotation: standard
dimensions: [2, 4]
separation: [dvbt2, row-column]
distance: [0:150:5700, 2023, 2025, 4048]
