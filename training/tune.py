#!/usr/bin/env python3
"""Tunes many of the search's parameters at once, by self-play and regression.

Each pair of games is between two players whose parameters are drawn at random from the given ranges.
A logistic model, quadratic in each parameter, is then fitted to all results, so every game informs
every parameter. Results are appended to a file, and a second run with the same engine,
size and parameters adds to them. Needs numpy.

    training/tune.py results.jsonl --pairs 500 prior_bias=0.2:2 width=4:40

A range of positive numbers is drawn on a logarithmic scale. Self-play flatters gains, so confirm
what this suggests in a match against another engine, with a fresh seed.
"""

import argparse
import hashlib
import json
import math
import random
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

ELO: float = 400 / math.log(10)
Values = dict[str, float]


@dataclass(frozen=True)
class Range:
    """A parameter's values, mapped to the interval from -1 to 1."""

    name: str
    low: float
    high: float

    @staticmethod
    def parse(text: str) -> "Range":
        name, ends = text.split("=")
        low, high = ends.split(":")
        return Range(name, float(low), float(high))

    def value(self, place: float) -> float:
        share = (place + 1) / 2
        if self.low > 0:
            return self.low * (self.high / self.low) ** share
        return self.low + share * (self.high - self.low)

    def place(self, value: float) -> float:
        if self.low > 0:
            return 2 * math.log(value / self.low) / math.log(self.high / self.low) - 1
        return 2 * (value - self.low) / (self.high - self.low) - 1


def play_pair(args: argparse.Namespace, first: Values, second: Values) -> float:
    """The first player's points from two games with colours swapped."""

    def command(values: Values) -> str:
        settings = " ".join(f"--set {name}={value}" for name, value in values.items())
        return f"{args.engine} --threads 1 --quiet --seed {{seed}} {settings}"

    with tempfile.TemporaryDirectory() as folder:
        match = ["match", "--first", command(first), "--second", command(second), "--games", "2"]
        match += ["--size", str(args.size), "--seed", str(random.getrandbits(32)), "--out", folder]
        subprocess.run([args.sodan, *match], check=True, capture_output=True)
        report = subprocess.run([args.sodan, "report", folder, "--json"], check=True, capture_output=True)
    (row,) = json.loads(report.stdout)["matches"]
    return float(row["wins"] + row["draws"] / 2)


def print_fit(ranges: list[Range], results: Path) -> None:
    """Prints the Elo of each range's ends against its middle, with standard errors."""

    def terms(values: Values) -> np.ndarray:
        places = np.array([it.place(values[it.name]) for it in ranges])
        return np.concatenate([places, places**2])

    rows = [json.loads(line) for line in results.read_text().splitlines()]
    x = np.array([terms(row["first"]) - terms(row["second"]) for row in rows])
    points = np.array([row["points"] for row in rows])
    weights = np.zeros(x.shape[1])
    for _ in range(20):
        chance = 1 / (1 + np.exp(-x @ weights))
        # A Gaussian prior with a deviation of 174 Elo keeps a small sample's fit finite.
        covariance = np.linalg.inv(x.T @ (x * (2 * chance * (1 - chance))[:, None]) + np.eye(len(weights)))
        weights += covariance @ (x.T @ (points - 2 * chance) - weights)

    print(f"{2 * len(rows)} games")
    for index, it in enumerate(ranges):
        ends = []
        for place in (-1, 1):
            end = np.zeros(len(weights))
            end[[index, index + len(ranges)]] = place, 1
            elo, error = ELO * end @ weights, ELO * math.sqrt(end @ covariance @ end)
            ends.append(f"{it.value(place):8.3g}: {elo:+4.0f} ± {error:2.0f}")
        print(f"{it.name:20} {ends[0]}   {it.value(0):8.3g}: 0   {ends[1]}")


def refusal(args: argparse.Namespace, setup: str) -> str | None:
    """Why this run's games must not be pooled with those in the file, if so."""
    rows = [json.loads(line) for line in args.results.read_text().splitlines()] if args.results.exists() else []
    if any(set(row["first"]) != {it.name for it in args.ranges} for row in rows):
        return f"{args.results} has games with other parameters: {', '.join(rows[0]['first'])}"
    if args.pairs and any(row.get("setup") != setup for row in rows):
        return f"{args.results} has games with another --engine, --size or --sodan; name another file"
    return None if rows or args.pairs else f"{args.results} has no games yet; add some with --pairs"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("ranges", nargs="+", type=Range.parse, metavar="NAME=LOW:HIGH")
    parser.add_argument("--pairs", type=int, default=0, help="pairs of games to add; 0 only prints the fit")
    parser.add_argument("--engine", default="sodan --playouts 100", help="the command of both players")
    parser.add_argument("--size", type=int, default=9)
    parser.add_argument("--sodan", default="sodan", help="the program that runs the matches")
    args = parser.parse_intermixed_args()
    setup = hashlib.sha256(json.dumps([args.engine, args.size, args.sodan]).encode()).hexdigest()[:16]
    if reason := refusal(args, setup):
        parser.error(reason)

    for _ in range(args.pairs):
        # The ends and the middle tell most about a parabola.
        first, second = ({it.name: it.value(random.choice((-1, 0, 1))) for it in args.ranges} for _ in range(2))
        row = {"first": first, "second": second, "points": play_pair(args, first, second), "setup": setup}
        with args.results.open("a") as results:
            print(json.dumps(row), file=results)
    print_fit(args.ranges, args.results)


if __name__ == "__main__":
    main()
