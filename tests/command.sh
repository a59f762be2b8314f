#!/usr/bin/env bash
# command.sh BICMLAB: the command as users and their scripts meet it.
# shellcheck source=tests/support.sh
source "$(dirname "$0")/support.sh"
link=(--constellation qpsk --frame-bits 100 --max-frames 1000)

# Usage
check exits 0 --help
check exits 0 simulate --help
check has out --max-frames
check refuses "nearest: simulate" simulat
check refuses "unknown flag '--max-frame'; nearest: --max-frames" simulate --max-frame 3
check refuses "--modcod: unknown MODCOD 'dvbs2/qpsk-1/7'; nearest: dvbs2/qpsk-1/" simulate --modcod dvbs2/qpsk-1/7 --esn0 1
check refuses "--esn0: a value is missing" simulate --esn0 --errors 3
check refuses "unexpected '2'" simulate --esn0 1 2
check refuses "show needs FILE.h5" show
check exits 0 help settings
check diff out <(sed -n '/^| key /,$p' "$source_dir/docs/settings.md")

# A switch takes the next word only if that is a value for it.
for word in off no False on YES true "off, on"; do
    check exits 0 simulate "${link[@]}" --esn0 8 --pll="$word" --out joined.h5 --overwrite
    check exits 0 simulate "${link[@]}" --esn0 8 --pll "$word" --out apart.h5 --overwrite
    check same joined.h5 apart.h5
done
for name in true.yaml only.yaml; do
    printf 'constellation: qpsk\nesn0: 5\n' >$name
    check exits 0 run --dry-run $name
    check has out "points: 1"
done
cp joined.h5 no
check refuses "write --overwrite=no, or ./no" merge --overwrite no apart.h5 --out both.h5
check exits 0 run only.yaml --dry-run --pll no
rm no

# Lists, constellations and the transmitter
check exits 0 list modcods --format csv
check lines out 293
check has out "dvbs2/8psk-3/5,dvbs2-normal-3_5,8,210,38688,21600"
check exits 0 list modcods dvbt2 --format csv
check lines out 57
check exits 0 list codes 'wifi-648-*' --format csv
check lines out 5
check refuses "'dvb' matches none of the modcods" list modcods dvb
check refuses "--rv: has no effect here" transmit --code wifi-648-1_2 --constellation qpsk --rv 2 --payload payload
for topic in codes constellations channels; do
    check exits 0 list $topic
done
check exits 0 constellation qam16
check has out "0110,0.316227766016838,-0.948683298050514"
{ printf '\223'; head -c 767 /dev/zero; } >payload
check exits 0 transmit --modcod dvbs2/qpsk-1/4/short --payload payload
check lines out 16201
check [ "$(head -n 3 out | xargs)" = "i,q -0.7071068,0.7071068 0.7071068,-0.7071068" ]
check refuses "not whole frames of 16008 bits" transmit --modcod dvbs2/qpsk-1/4 --payload payload

# Tables
for format in table csv json; do
    check exits 0 simulate "${link[@]}" --esn0 -3:10:17 --seed=1,2 --format $format --out $format.h5
    check diff out <("$bicmlab" show $format.h5 --format $format)
done
check exits 0 show csv.h5 --format csv
check has out "seed,esn0_db,ebn0_db,frames,frame_errors,bit_errors,fer,fer_low,fer_high,ber,"
check lines out 7
check exits 0 threshold "${link[@]:0:4}" --precision 0.2 --reference 10 --format csv --out threshold.h5
check has out "threshold_db,low_db,high_db,"
check exits 0 threshold "${link[@]}"
check has err "ended early"
check exits 1 simulate "${link[@]}" --esn0 1 --out payload/r.h5
check lines out 0

# Studies and figures
printf 'constellation: qpsk\nframe_bits: 100\nmax_frames: 1000\nesn0: [5, 10, 20]\n' >study.yaml
check exits 0 run study.yaml --dry-run
check [ "$(xargs <out)" = "points: 3 out: results/study.h5 plots: plots" ]
check [ ! -e results ]
check exits 0 run study.yaml
cp out first
check exits 0 run study.yaml
check diff out first
check refuses "cannot resume" run study.yaml --seed 2
check refuses "cannot resume" run study.yaml --seed 2 --dry-run
check exits 0 run study.yaml --seed 2 --overwrite
check has plots/study-fer.png PNG
check exits 0 plot results/study.h5 csv.h5 --out both.svg
check has both.svg "no errors: upper limit"
check has both.svg "seed 2"
check exits 0 plot threshold.h5 --out threshold.pdf
check has threshold.pdf %PDF
check refuses "must end in .png, .svg or .pdf" plot csv.h5 --out figure.jpg
check refuses "have no fer figure" plot csv.h5 threshold.h5 --out figure.png

check exits 1 simulate "${link[@]}" --esn0 1 --plots study.yaml
check lines out 0
check refuses "out is an HDF5 file" simulate "${link[@]}" --esn0 1 --out table.csv

# Words that mean no file name none.
mkdir words
cd words || exit 1
for word in false No off null "~"; do
    printf 'job: optimize\nsize: 4\nesn0: 3\neffort: 0\nout: %s\nsave: %s\nplots: %s\n' "$word" "$word" "$word" >s.yaml
    check exits 0 run s.yaml
    check exits 0 run s.yaml --out "$word" --save "$word" --plots "$word"
    check [ "$(echo ./*)" = "./err ./out ./s.yaml" ]
done
check refuses "--out: takes a file's name, or none; for a file named 'true' write ./true" run s.yaml --out true
check refuses "--save: takes a file's name" run s.yaml --save yes
check exits 0 run s.yaml --plots true --out ./false --dry-run
check [ "$(xargs <out)" = "points: 1 out: ./false plots: plots" ]
cd .. || exit 1

# What would meet a limit late is refused at once.
check refuses "the designs would have 16842752 points in all" optimize --family nuc1d --size 65536 --esn0 0:0.1:25.6 --dry-run
check exits 0 optimize --family nuc1d --size 65536 --esn0 0:0.1:25.5 --dry-run
{ seq -f '%%TAG !t%g! x' 60000 && echo --- && cat study.yaml; } >tags.yaml
check refuses "tags.yaml:101: more than 100 %TAG lines" run tags.yaml --dry-run
{ printf '%%TAG ! %0300d\n---\n' 0 && cat study.yaml; } >tags.yaml
check refuses "tags.yaml:1: a %TAG line of more than 200 characters" run tags.yaml --dry-run

# Capacity and the optimiser
check exits 0 capacity --constellation qam16,8psk --esn0 0:5:20 --format csv --plots plots
check has out "constellation,esn0_db,peak_snr_db,bicm,cm,shannon,"
check has plots/capacity-gap.png PNG
check exits 0 optimize --size 16 --rate 1/5,1/2,3/4 --effort 0.1 --out nuc.h5 --save nuc.csv --plots plots
check has plots/nuc-positions.png PNG
check exits 0 constellation nuc_rate-0.5.csv
check exits 0 plot nuc.h5 --figure constellation --row 1 --out nuc.svg
check has nuc.svg 00xx

# The satellite link
check exits 0 simulate "${link[@]}" --channel hard-limiter --csat-n 5,8 --format csv --plots plots --out limiter.h5
check has out "csat_n_db,esn0_db,ebn0_db,frames,"
check has plots/limiter-fer.png PNG
check exits 0 jitter --constellation 8psk --esn0 10:5:20 --loop-symbols 1 --format csv --plots plots
check has out "esn0_db,peak_snr_db,variance_rad2,"
check has plots/jitter-jitter.png PNG

check exits 0 plot limiter.h5 --figure amplifier --out law.svg
check has law.svg hard-limiter
check exits 0 simulate "${link[@]}" --channel rapp --smoothness 1,3 --ibo 1 --csat-n 5 --out rapp.h5
check exits 0 plot rapp.h5 --figure amplifier --out law.svg
check has law.svg "rapp, p = 1"
check has law.svg "rapp, p = 3"

# Rotation. In 24 cells, row-column separation of pairs puts a vector's 4 components 6 apart.
check exits 0 spacing --constellation qpsk --frame-bits 48 --rotation standard --dimensions 4 --separation none,row-column \
    --cell-mapping pairs --distance 5,6 --format csv --plots plots
check has out "none,5,0,0,12,24,5,12"
check has out "row-column,5,6,6,12,24,5,0"
check has out "row-column,6,6,6,12,24,6,12"
check has plots/spacing-spacing.png PNG
check refuses "spacing needs a rotation" spacing --modcod dvbt2/qpsk-1/2
check exits 0 capacity --constellation qam16 --rotation uniform --esn0 0 --out turned.h5
check exits 0 plot turned.h5 --figure projections --out turned.svg
check has turned.svg "turned by -14 degrees"

# Users' text stays text
# shellcheck disable=SC2016
label='=a_b, `touch x` @m "q" '"'s' 100%"
check exits 0 simulate "${link[@]}" --esn0 3 --label "$label" --title "$label" --format csv --out "it's.h5"
check has out "\"'=a_b, \`touch x\` @m \"\"q\"\" 's' 100%\""
check exits 0 plot "it's.h5" --out '|a b.svg'
check has '|a b.svg' "$label"
cp study.yaml "$label.yaml"
check exits 0 run "$label.yaml" --plot-format svg
check exits 0 plot results/study.h5 "results/$label.h5" --out named.svg
check has named.svg "$label"
check [ ! -e x ]

# Text that is not UTF-8 is taken as Windows-1252, also beside UTF-8, and a path still leads to its file.
latin=$'caf\xe9 \x80 \xc3\xb1 \xed\xa0\xbd \xc3' converted=$'caf\xc3\xa9 \xe2\x82\xac \xc3\xb1 \xc3\xad\xc2\xa0\xc2\xbd \xc3\x83'
is_converted() { iconv -f UTF-8 -t UTF-32 "$1" >/dev/null && has "$1" "$converted"; }
"$bicmlab" constellation qpsk >"$latin.csv"
coded=(simulate --code dvbs2-short-1_2 --constellation "$latin.csv" --esn0 3 --max-frames 1)
for format in json csv; do
    check exits 0 "${coded[@]}" --label "$latin" --title "$latin" --format $format --out latin.h5 --resume
    check is_converted out
done
check exits 0 plot latin.h5 --title "$latin" --out latin.svg
check is_converted latin.svg
check env LC_ALL=C grep -qF "$converted" latin.h5
check [ "$(LC_ALL=C grep -cF $'caf\xe9' latin.h5)" -eq 0 ]
check exits 0 replay latin.h5 --frame 0

# A signal saves and exits; the run then goes on from there
long=(simulate "${link[@]:0:4}" --esn0 30 --out long.h5 --format csv)
"$bicmlab" "${long[@]}" --max-frames 1e15 --checkpoint 0 >out 2>err &
check await long.h5
kill -TERM $!
wait $!
check [ $? -eq 143 ]
check exits 0 show long.h5
check has out unfinished
check exits 0 "${long[@]}" --max-frames 1 --resume
check lacks out unfinished
check [ -z "$(find . -name '*.part' -o -name '*.lock')" ]

finish
