"""Prints a KIF record as python-shogi reads it."""

import sys

import shogi.KIF

[record] = shogi.KIF.Parser.parse_file(sys.argv[1])
print("position sfen", record["sfen"], "moves", *record["moves"])
