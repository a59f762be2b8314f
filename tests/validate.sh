#!/usr/bin/env bash
# validate.sh BICMLAB FOLDER: the long validations of docs/validation.md, with their results in FOLDER.
set -euo pipefail
bicmlab=$1
configs=$(cd "$(dirname "$0")/../configs" && pwd)
mkdir -p "$2"
cd "$2"

# verify STUDY CONDITION: runs it afresh, and wants an awk condition on at("column") in every row.
verify() {
    "$bicmlab" run "$configs/$1.yaml" --overwrite
    "$bicmlab" show "results/${1#*/}.h5" --format csv | sed 's/"[^"]*"/quoted/g' | awk -F , -v study="$1" '
        function at(name) { return $column[name] }
        NR == 1 { for (c = 1; c <= NF; c++) column[$c] = c; next }
        !('"$2"') { print "outside: " $0; outside++ }
        END { print study ": " NR - 1 " rows, " outside + 0 " outside"; exit outside > 0 || NR < 2 }'
}

verify dvbs2-thresholds 'at("difference_db") < 0 && (at("modcod") !~ /dvbs2x/ || at("difference_db") > -0.45)'
verify shaping-records 'at("over_reference") > -1e-4'
verify patents/apsk-thresholds 'at("difference_db") > -0.25 && at("difference_db") < 0.25'
verify patents/apsk-jitter 'at("esn0_db") < 12 || (at("simulated_rad2") / at("variance_rad2") - 1) ^ 2 < 0.01'
verify dvbt2-thresholds 'at("difference_db") < 0.15'
verify fast-against-bp 'at("decoder") == "fast" ? (fast = at("threshold_db")) != "" : fast - at("threshold_db") < 0.05'
verify error-floors 'at("frames") == 1e6 && at("fer") <= 1e-5'
