#!/bin/sh
# Makes judges like the shipped ones from nothing: labels, one judge in three generations, and ten forked from it.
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
train council "$@" --from "$work/third.judges" --members 10 --steps 200 --rate 0.0003 --seed 3
