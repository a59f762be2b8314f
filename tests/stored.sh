#!/usr/bin/env bash
# stored.sh BICMLAB: results that version 0.1.0 stored go on working, and a file that has changed is noticed.
# Never regenerate tests/data/release-0.1.0: it stands for what users have.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
restore() { cp "$source_dir"/tests/data/release-0.1.0/* .; }
restore

# A floor that the first decoder made: its row stays, its frames replay, and a longer run says what it mixes.
floor=(simulate --modcod dvbs2x/16apsk-3/5/short --esn0 8.1 --out floor.h5 --resume --format csv)
check exits 0 "${floor[@]}" --errors 2
check [ "$(field frames) $(field failed_frames) $(field decoder_version)" = "1772 1502 1771 1" ]
check has err "an earlier decoder, which could show a false floor, counted frames in 1 of the rows"
check exits 0 replay floor.h5 --frame 1502
check has err "an earlier decoder began this row"
check has err "ends with 0 wrong payload bits"
check refuses "retry '1' where this study has '0'" "${floor[@]}" --retry off
check exits 0 "${floor[@]}" --errors 3 --max-frames 1800
check has err "it was begun by an earlier decoder"
check [ "$(field frames),$(field frame_errors),$(field retries),$(field undetected_errors)" = 1800,2,, ]
check exits 0 show floor.h5
check has err "it was begun by an earlier decoder"
check exits 0 "${floor[@]/8.1/9}" --max-frames 10
check [ "$(cut -d , -f 1 out | tr '\n' ' ')" = "esn0_db 9 8.1 " ]
check lacks err "row 1,"

# Every kind of file that has a checksum.
files=(simulate --code code.qc --constellation points.csv --interleaver order.txt --channel taps --taps taps.csv
    --rotation rotation.txt --esn0 3 --resume --format csv)
amplified=(capacity --constellation points.csv --channel measured --amplifier amplifier.csv --ibo 3 --csat-n 8 --resume)
design=(optimize --constellation points.csv --family free --esn0 3 --effort 0 --resume)
check exits 0 replay files.h5 --frame 3
check exits 0 "${files[@]}" --errors 5 --out files.h5
check [ "$(field frames) $(field bit_errors)" = "33 12" ]
check exits 0 "${amplified[@]}" --shard 0/1 --out capacity-shard.h5
check exits 0 "${design[@]}" --shard 0/1 --out optimize-shard.h5

# A shard of that version and one of this make a whole.
divided=(simulate --code code.qc --constellation points.csv --esn0 3 --errors 1000 --max-frames 400 --resume)
check exits 0 "${divided[@]}" --shard 1/2 --out second.h5
for order in "simulate-shard.h5 second.h5" "second.h5 simulate-shard.h5"; do
    read -r -a shards <<<"$order"
    check exits 0 merge "${shards[@]}" --out whole.h5 --overwrite --format csv
    check [ "$(field frames) $(field decoder_version)" = "400 1" ]
    check has err "it was begun by an earlier decoder"
done
check exits 0 "${divided[@]}" --shard 0/2 --out first.h5
check exits 0 "${divided[@]}" --shard 1/2 --out unretried.h5 --retry off
check refuses "shards of different studies" merge simulate-shard.h5 unretried.h5 --out m.h5

# Changes in which the signs cancel in the first version's checksum.
relabel() { printf 'label,i,q\n00,1,-1\n01,-1,1\n10,1,1\n11,-1,-1\n' >points.csv; }
restore && relabel
check refuses "other points" "${files[@]}" --out files.h5
check refuses "points.csv is no longer what was simulated" replay files.h5 --frame 3
check refuses "other points" "${divided[@]}" --shard 0/2 --out simulate-shard.h5
check refuses "other points" "${divided[@]}" --shard 0/2 --out first.h5
check exits 0 "${divided[@]}" --shard 1/2 --out relabelled.h5
check refuses "shards of different studies" merge first.h5 relabelled.h5 --out m.h5
check refuses "shards of different studies" merge simulate-shard.h5 relabelled.h5 --out m.h5

# changes KEY FILE EDIT: results of this version are refused once sed has so edited the file.
changes() {
    restore && sed -i "$3" "$2" && refuses "by its $1_checksum" "${files[@]}" --out new.h5 &&
        refuses "$2 is no longer what was simulated" replay new.h5 --frame 0
}
restore
check exits 0 "${files[@]}" --errors 5 --out new.h5
check changes code code.qc 's/^1 6/6 1/'
check changes interleaver order.txt 's/^3 10/10 3/'
check changes taps taps.csv 's/,40$/,-40/; s/,110$/,-110/'
check changes rotation rotation.txt 's/0.8 -0.6/0.8 0.6/; s/^0.6/-0.6/'
check exits 0 "${amplified[@]}" --out amplified.h5
sed -i -E 's/,(9|15)$/,-\1/' amplifier.csv
check refuses "by its amplifier_checksum" "${amplified[@]}" --out amplified.h5

# Figures that the first release got wrong are not shown without a word.
check exits 0 show "$source_dir/tests/data/format-1-optimize-32.h5"
check has err "gain_db is over a rectangle"
check exits 0 show "$source_dir/tests/data/format-1-threshold-fading.h5"
check has err "capacity_db is the ergodic limit"
check exits 0 show "$source_dir/tests/data/format-1-optimize.h5"
check lacks err "corrects that"
finish
