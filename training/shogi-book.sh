#!/bin/sh
# Makes the book of the shogi experiments: noisy members play on from each common opening up to the 16th move.
# SODAN names the program.
set -eu
here=$(dirname "$0")
games=$(mktemp -d)
trap 'rm -r "$games"' EXIT
player='sodan usi --quiet --members 1 --memory 4 --noise 30 --seed {seed}'

"${SODAN:-sodan}" match --game shogi --first "$player" --second "$player" --nodes 3000 --no-swap --games 640 --seed 1 \
    --openings "$here/shogi-stems.usi" --max-moves 16 --out "$games" >&2
"${SODAN:-sodan}" kifu "$games" > "$games/all"
awk '!seen[$0]++' "$games/all" > "${1:-$here/shogi-book.usi}"
