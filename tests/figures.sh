#!/usr/bin/env bash
# figures.sh BICMLAB: each figure draws the columns that it is said to show.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"

# In place of gnuplot, a program whose picture is the script that it was given.
mkdir bin
printf '#!/bin/sh\ncat\n' >bin/gnuplot
chmod +x bin/gnuplot
PATH=$PWD/bin:$PATH

# draws FIGURE COLUMN...: the figure of r.h5 has a mark made of those columns of the last row in out.
draws() {
    local mark="" column
    for column in "${@:2}"; do
        mark+="$(field "$column") "
    done
    "$bicmlab" plot r.h5 --figure "$1" --out figure.svg 2>err &&
        awk -v mark="$mark" 'index($0 " ", mark) == 1 { found = 1 } END { exit !found }' figure.svg
}

runs() { exits 0 "$@" --format csv --out r.h5 --overwrite; }

link=(--constellation qam16 --frame-bits 100)
check runs simulate "${link[@]}" --esn0 12
check draws fer esn0_db fer fer_low fer_high
check draws ber esn0_db ber ber_low ber_high
check runs simulate "${link[@]}" --ebn0 6
check draws fer ebn0_db fer fer_low fer_high

check lacks figure.svg estimated

# An estimate has a ring, which the legend explains, and a counted point on the same curve has none.
check runs simulate "${link[@]}" --esn0 12,20 --method rare --max-frames 1000 --fer-precision 3
check draws fer esn0_db fer fer_low fer_high
check [ "$(sed -n '/^.estimates0 << END/,/^END/p' figure.svg | sed '1d;$d')" = "$(field esn0_db) $(field fer)" ]
check has figure.svg "estimated, not counted"

check runs threshold "${link[@]}" --fer 0.1 --precision 0.5
check draws efficiency threshold_db efficiency
check draws threshold threshold_db
check has figure.svg "$(field low_db) $(field high_db)"

check runs capacity --constellation qam16 --esn0 2
check draws capacity esn0_db bicm
check draws capacity esn0_db cm
check draws capacity esn0_db shannon
check draws gap esn0_db gap_db
check runs capacity --constellation qam16 --esn0 2 --objective cm
check draws gap esn0_db cm_gap_db

check runs jitter --constellation qpsk --esn0 8 --loop-bandwidth 1e-3 --loop-symbols 1
check draws jitter esn0_db variance_rad2
check draws jitter esn0_db simulated_rad2
check draws jitter esn0_db known_symbols_rad2

check runs bound --symbols 100 --payload-bits 100 --fer 0.01,0.001
for column in converse_db normal_db achievable_db; do
    check draws fer $column fer
done

# The chart starts where the checks have told nothing, at the channel's own information: 0.571 bit at a deviation of 0.881.
echo 3 3 >graph.txt
check runs evolution --protograph graph.txt --constellation bpsk --unlimited
check exits 0 plot r.h5 --out figure.svg
check grep -q '^0 0\.571' figure.svg

finish
