# shellcheck shell=bash disable=SC2034
# One small job of each kind that can be resumed and spread. Each takes a fraction of a second.

# Its first points end on their errors, and the last on its frames.
simulation=(simulate --modcod dvbs2/qpsk-1/2/short --esn0 "0.2,0.4,0.6" --errors "60,1000" --max-frames 1000)
search=(threshold --modcod "dvbs2/qpsk-1/2/short,dvbs2/8psk-2/3/short" --fer 0.1 --errors 20 --precision 0.03)
design=(optimize --family nuc2d --size 16 --esn0 "9,12" --effort 0.7)
coded_design=(optimize --objective threshold --modcod dvbs2/16apsk-3/4/short --fer 0.2 --errors 10 --precision 0.1
    --effort 0.1)
rotation=(optimize --family rotation --constellation qpsk --channel rayleigh --erasure 0.1 --esn0 "8,10")

rare_curve=(simulate --code "${source_dir:?}/tests/data/small20.qc" --constellation qam16 --decoder min-sum --iterations 4
    --method rare --ebn0 "4,13,13.5" --max-frames 500 --fer-precision 1.5)
rare_search=(threshold --constellation qam16 --frame-bits 40 --channel "awgn,rayleigh,rice" --method rare --fer 1e-4
    --precision 2 --max-frames 500)
