#!/bin/sh
# Makes judges like the shipped ones from nothing: labels, one judge in three generations, and specialists from it.
# GAMES is the folder of archives that patterns/README.md describes. NETS holds KataGo's nets b6.bin.gz and
# b10.bin.gz, which docs/judges.md names. All goes into WORK, and the same command goes on where it stopped.
# SODAN names the program, and JOBS the teachers that work at once.
set -eu
games=${1:?usage: judges.sh GAMES NETS WORK} nets=${2:?} work=${3:?}
sodan=${SODAN:-sodan} config=$(dirname "$0")/teacher.cfg
mkdir -p "$work"

# label NET NAME OPTION...
label() {
    net=$1 name=$2
    shift 2
    "$sodan" label --teacher "katago gtp -model '$nets/$net.bin.gz' -config '$config'" \
        --jobs "${JOBS:-1}" --out "$work/$name" "$@"
}

# train NAME OPTION...
train() {
    name=$1
    shift
    [ -e "$work/$name.judges" ] || "$sodan" train-judges -o "$work/$name.judges" --report "$work/$name.html" "$@"
}

label b10 small --seed 1 --games 12340 \
    --size 9,9,9,7,9,9,9,5,9,9,9,11,9,9,9,6,9,9,9,8,9,9,9,4,9,9,9,10,9,9,9,3,9,9,9,2,9
label b6 large --seed 2 --games 1200 --size 13,19,13,19,15,19,13,19,17
label b6 records --seed 4 --games 14000 --positions 20 "$games/train-19x19.tar.zst"
label b10 strong --seed 3 --games 1920 --positions 8 "$games/train-19x19.tar.zst"

train first "$work/small" "$work/records" --from none --members 1 --steps 6000 --rate 0.004 --seed 1
# Named three times, the small boards get about half of the time.
set -- "$work/small" "$work/small" "$work/small" "$work/records" "$work/large"
train second "$@" --from "$work/first.judges" --steps 20000 --rate 0.0025 --seed 2
set -- "$@" "$work/strong"
train third "$@" --from "$work/second.judges" --steps 38000 --rate 0.002 --seed 5

label b10 nine --seed 12 --games 5000 --size 9
label b10 b10-small --seed 13 --games 4800 --size 9,7,9,11,9,5,9,6,9,8,9,10,9,4,9,7,9,3,9,2
label b10 b10-records --seed 14 --games 16000 --positions 12 "$games/train-19x19.tar.zst"
label b10 b10-large --seed 15 --games 320 --size 19,13,19,19,17,13,19,15

# The specialists together take as many steps as the judge of any position.
set -- "$work/nine" "$work/nine" "$work/b10-small" "$work/b10-records" "$work/b10-large"
train sizes "$@" --from "$work/third.judges" --fields any,2-11,12-19 --steps 12000 --rate 0.0012 --seed 6
train phases "$@" --from "$work/sizes.judges" --steps 3000 --rate 0.0004 --seed 7 \
    --fields any,2-6,7-11/0-15,7-11/15-40,7-11/40-100,12-19/0-10,12-19/10-25,12-19/25-40,12-19/40-55,12-19/55-100

# Games that are broken off give the opening and the middle game more of the steps.
label b10 openings --seed 34 --games 20000 --size 9 --moves 24
label b10 middles --seed 31 --games 15000 --size 9 --moves 48
label b10 whole --seed 32 --games 3000 --size 9,7,9,11,9,8,9,10,7,11
label b10 others --seed 35 --games 600 --size 2,3,4,5,6,13
train council "$work/openings" "$work/middles" "$work/whole" "$work/others" "$work/b10-records" \
    --from "$work/phases.judges" --steps 21000 --rate 0.0013 --seed 8
