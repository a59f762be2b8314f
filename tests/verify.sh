# shellcheck shell=bash
# Sourced by validate.sh, and by the test of its checks.

# verify NAME CONDITION: reads a table as CSV, and wants an awk condition to hold in every row. In it, at("column") is a
# number, text("column") is text, and within("column", low, high) bounds a number. A missing number fails its row.
verify() {
    sed 's/"[^"]*"/quoted/g' | awk -F , -v study="$1" '
        function text(name) { return name in column ? $column[name] : "" }
        function at(name) {
            if (text(name) !~ /^-?[0-9.]+(e[-+]?[0-9]+)?$/)
                missing = name
            return text(name) + 0
        }
        function within(name, low, high) { return at(name) >= low && at(name) <= high }
        NR == 1 { for (c = 1; c <= NF; c++) column[$c] = c; next }
        { missing = ""; holds = ('"$2"') }
        missing != "" { print "no " missing ": " $0; outside++; next }
        !holds { print "outside: " $0; outside++ }
        END { print study ": " NR - 1 " rows, " outside + 0 " outside"; exit outside > 0 || NR < 2 }'
}

# What each study must show. Every figure is bounded on both sides, since a result that is too good is a fault too.
found='text("stop") == "precision" && at("threshold_db") > at("capacity_db")'
# shellcheck disable=SC2034
declare -A conditions=(
    [dvbs2-published]="$found"' && within("difference_db", -0.45, 0.1)'
    [dvbs2x-vlsnr]="$found"' && within("difference_db", -0.45, 0.25)'
    [atsc3-published]="$found"' && within("difference_db", -0.45, 0.25)'
    [dvbt2-thresholds]="$found"' && within("difference_db", -0.75, 0.15)'
    [patents/apsk-thresholds]="$found"' && within("difference_db", -0.25, 0.25)'
    [patents/apsk-thresholds-rare]="$found"' && within("difference_db", -0.25, 0.25)'
    [fast-against-bp]="$found"' && (text("decoder") == "fast" ? (fast = at("threshold_db")) < 100 : within("threshold_db", fast - 0.05, fast + 0.05))'
    # Each estimate is followed by its count, and their intervals must overlap.
    [rare-against-counts]='text("method") == "rare" ? text("basis") == "estimate" && (low = at("fer_low")) < (high = at("fer_high"))'\
' : at("frame_errors") >= 50 && at("fer_high") >= low && at("fer_low") <= high'
    [shaping-records]='(text("objective") == "cm" ? within("cm", 2.39927, 2.45) : within("over_reference", -1e-4, 0.06))'\
' && at("bicm") <= at("cm") && at("cm") < at("shannon")'
    [patents/apsk-jitter]='at("esn0_db") < 12 || within("simulated_rad2", 0.9 * at("variance_rad2"), 1.1 * at("variance_rad2"))'
    # A decoder that had nothing to correct would show no floor either.
    [error-floors]='at("frames") == 1e6 && at("fer") <= 1e-5 && at("mean_iterations") > 5'
    [dvbs2x-short]='at("frames") == 5e5 && at("fer") <= 1e-5 && at("mean_iterations") > 5'
)
