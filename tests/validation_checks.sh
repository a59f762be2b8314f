#!/usr/bin/env bash
# validation_checks.sh BICMLAB: the long validations can fail, and a skipped one is no failure.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
# shellcheck source=tests/verify.sh
source "$source_dir/tests/verify.sh"

# accepts STUDY ROW...: the verdict on these rows, under the columns in $header.
accepts() { printf '%s\n' "$header" "${@:2}" | verify "$1" "${conditions[$1]}" >out 2>err; }
rejects() { ! accepts "$@" && lines err 0; }

header=modcod,stop,threshold_db,capacity_db,difference_db
for study in dvbs2-published dvbs2x-vlsnr atsc3-published dvbt2-thresholds patents/apsk-thresholds{,-rare}; do
    check accepts "$study" dvbs2/a,precision,0.8,0.2,-0.2
    check rejects "$study" dvbs2/a,precision,,0.2,
    check rejects "$study" dvbs2/a,precision,0.8,0.2,
    check rejects "$study" dvbs2/a,no-crossing,0.8,0.2,-0.2
    check rejects "$study" dvbs2/a,precision,0.8,0.2,-3.2
    check rejects "$study" dvbs2/a,precision,0.8,0.2,0.3
    check rejects "$study" dvbs2/a,precision,0.1,0.2,-0.2
    check rejects "$study"
done
header=decoder,stop,threshold_db,capacity_db
check accepts fast-against-bp fast,precision,0.81,0.2 bp,precision,0.8,0.2
check rejects fast-against-bp fast,precision,0.7,0.2 bp,precision,0.8,0.2
check rejects fast-against-bp fast,precision,0.9,0.2 bp,precision,0.8,0.2
header=method,basis,frame_errors,fer_low,fer_high
check accepts rare-against-counts rare,estimate,0,2e-6,4e-6 count,,50,3e-6,5e-6
check rejects rare-against-counts rare,estimate,0,1e-6,2e-6 count,,50,3e-6,5e-6
check rejects rare-against-counts rare,estimate,0,6e-6,9e-6 count,,50,3e-6,5e-6
check rejects rare-against-counts rare,count,9,2e-6,4e-6 count,,50,3e-6,5e-6
header=over_reference,bicm,cm,shannon
check accepts shaping-records 1e-05,3,3.1,3.3
check rejects shaping-records 0.5,3,3.1,3.3
check rejects shaping-records ,3,3.1,3.3
header=frames,fer,mean_iterations
check accepts error-floors 1000000,0,20
check rejects error-floors 1000000,,20
check rejects error-floors 1000000,0,0
header=frames,mean_iterations
check rejects error-floors 1000000,20

# With a command that finds nothing every study fails, and the programs are tallied by their exits.
for status in 0 1 77; do
    printf '#!/bin/sh\nexit %s\n' $status >exit$status && chmod +x exit$status
done
"$source_dir/tests/validate.sh" "$PWD/exit0" folder "$PWD"/exit{77,1,0} >out 2>err
check [ $? -eq 1 ]
check has out "1 passed, $((${#conditions[@]} + 1)) failed, 1 skipped"

# A resumed run repeats all but the programs that have passed. A new one repeats those too.
cp exit1 exit0
BICMLAB_RESUME=1 "$source_dir/tests/validate.sh" "$PWD/exit1" folder "$PWD"/exit{77,1,0} >out 2>err
check has out "1 passed, $((${#conditions[@]} + 1)) failed, 1 skipped"
"$source_dir/tests/validate.sh" "$PWD/exit1" folder "$PWD"/exit{77,1,0} >out 2>err
check has out "0 passed, $((${#conditions[@]} + 2)) failed, 1 skipped"
finish
