"""Borda's count, as a rule for --vote-command: a member gives 3, 2 and 1 points to its first three moves."""

import json
import sys
from collections import defaultdict

for line in sys.stdin:
    sitting = json.loads(line)
    seats = [(it, weight) for it, weight in zip(sitting["opinions"], sitting["weights"], strict=True) if it]
    points: dict[str, float] = defaultdict(float)
    for opinion, weight in seats:
        for worth, candidate in zip([3, 2, 1], [opinion["choice"], *opinion.get("runners_up", [])], strict=False):
            points[candidate["move"]] += weight * worth
    choices = dict.fromkeys(opinion["choice"]["move"] for opinion, _ in seats)
    ranked = sorted(choices, key=lambda move: -points[move])
    reply = {"move": ranked[0]}
    # On a tie, all think on once more.
    if len(ranked) > 1 and points[ranked[0]] == points[ranked[1]] and len(sitting["rounds"]) == 1:
        reply["ask"] = "extend"
    print(json.dumps(reply), flush=True)
