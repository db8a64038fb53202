#!/bin/sh
# Trains weights like the default preset's: a move model from all training games, and
# ten members' playout weights from bags of 2,000 games and NCL, balanced on 20,000.
# GAMES is the folder of archives that patterns/README.md describes. SODAN names the program.
set -eu
games=${1:?usage: strong.sh GAMES [OUTPUT]}
output=${2:-$(dirname "$0")/../patterns/strong.weights}

"${SODAN:-sodan}" train-patterns "$games/train-19x19.tar.zst" "$games/train-small-boards.tar.zst" \
    --features full --members 10 --games-per-member 2000 --shared-games 0 --ncl outputs --lambda 1 \
    --rounds 20 --seed 1 --balancing-games 20000 --validate "$games/validation-19x19.tar.zst" --output "$output"
