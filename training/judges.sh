#!/bin/sh
# Makes judges like the shipped ones from nothing: labels, one judge of any position, and specialists from it.
# GAMES is the folder of archives that patterns/README.md describes. NET is KataGo's b10, which docs/judges.md names.
# All goes into WORK, and the same command goes on where it stopped.
# SODAN names the program, and JOBS the teachers that work at once. SHRINK divides all games and steps, for a trial.
set -eu
games=${1:?usage: judges.sh GAMES NET WORK} net=${2:?} work=${3:?}
sodan=${SODAN:-sodan} shrink=${SHRINK:-1} config=$(dirname "$0")/teacher.cfg
mkdir -p "$work"

# label NAME GAMES OPTION...
label() {
    name=$1 count=$(($2 / shrink + 1))
    shift 2
    "$sodan" label --teacher "katago gtp -model '$net' -config '$config'" \
        --jobs "${JOBS:-1}" --out "$work/labels/$name" --games "$count" "$@"
}

# train NAME STEPS OPTION...
train() {
    name=$1 steps=$(($2 / shrink + 1))
    shift 2
    [ -e "$work/$name.judges" ] ||
        "$sodan" train-judges "$work/labels" -o "$work/$name.judges" --report "$work/$name.html" --steps "$steps" "$@"
}

# Games that are broken off give the opening and the middle game more of the steps.
label openings 90000 --seed 1 --size 9 --moves 24
label middles 135000 --seed 2 --size 9 --moves 48
label whole 75000 --seed 3 --size 9
label small 45000 --seed 4 --size 7,11,8,7,10
label tiny 20000 --seed 5 --size 5,6,4,6,5,3,2
label large 10000 --seed 6 --size 19,13,19,13,15,19,13,19,17,13,19
label records 63000 --seed 7 --positions 40 "$games/train-19x19.tar.zst"

train trunk 1000000 --from none --members 1 --rate 0.0007 --seed 1
# The specialists together take as many steps as the judge of any position.
train sizes 80000 --from "$work/trunk.judges" --fields any,2-11,12-19 --rate 0.0003 --seed 2
train council 100000 --from "$work/sizes.judges" --rate 0.0003 --seed 3 \
    --fields any,2-6,7-11/0-15,7-11/15-28,7-11/28-42,7-11/42-100,12-19/0-14,12-19/14-30,12-19/30-48,12-19/48-100
