#!/bin/sh
# Remakes the built-in shogi member's knowledge. It needs gpsusi, of GPS Shogi, whose games stand in for
# professionals' records. WORK is a folder for the steps, of which finished ones are kept. SODAN names the program.
set -eu
work=${1:?usage: shogi.sh WORK [OUTPUT]}
output=${2:-$(dirname "$0")/../patterns/shogi.json}
sodan=${SODAN:-sodan}
mkdir -p "$work"

# evaluation NAME ARGUMENTS
evaluation() {
    name=$work/$1.json
    shift
    [ -e "$name" ] || { "$sodan" train-shogi evaluation "$@" --output "$name.part" && mv "$name.part" "$name"; }
}
evaluation first --afresh --generations 6 --games 100 --nodes 1000 --seed 1
evaluation second --from "$work/first.json" --generations 7 --games 300 --nodes 1200 --seed 2

"$sodan" match --game shogi --time 0+30 --games 8 --no-swap --seed 1 --jobs 2 --out "$work/gps" \
    --first "gpsusi -N 1" --first-option LimitDepth=4 --first-option BookDepth=0 \
    --second "gpsusi -N 1" --second-option LimitDepth=4 --second-option BookDepth=0
"$sodan" train-shogi probabilities "$work/gps/games" --from "$work/second.json" --games 80 --seed 1 --output "$output"
