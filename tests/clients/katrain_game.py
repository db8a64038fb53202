"""KaTrain's own engine and game classes analyse a game with the program that is named, and play on."""

import os
import sys
import tempfile
import time
from unittest.mock import Mock

home = tempfile.TemporaryDirectory()
os.environ.update(HOME=home.name, KIVY_NO_ARGS="1", KIVY_NO_CONSOLELOG="1")

GAME = "(;GM[1]SZ[9]KM[6.5]RU[{}];B[ee];W[gc];B[cc];W[gg];B[aa];W[cg];B[];W[ec])"


def wait(is_done):
    deadline = time.monotonic() + 100
    while not is_done():
        assert time.monotonic() < deadline, "no answer came"
        time.sleep(0.02)


def main(program):
    from katrain.core.ai import generate_ai_move
    from katrain.core.base_katrain import KaTrainBase
    from katrain.core.constants import OUTPUT_ERROR
    from katrain.core.engine import KataGoEngine
    from katrain.core.game import Game, KaTrainSGF

    errors = []

    class Windowless(KaTrainBase):
        controls = update_state = Mock()

        def log(self, message, level=0):
            if level == OUTPUT_ERROR:
                errors.append(message)

    katrain = Windowless(force_package_config=True)
    engine = KataGoEngine(katrain, {**katrain.config("engine"), "katago": program, "max_visits": 100})
    for rules in ["japanese", "new zealand"]:
        engine.on_new_game()
        game = Game(katrain, engine, move_tree=KaTrainSGF.parse_sgf(GAME.format(rules)))
        nodes = game.root.nodes_in_tree
        wait(lambda nodes=nodes: all(node.analysis_complete for node in nodes))
        assert all(len(node.ownership) == 81 and len(node.policy) == 82 for node in nodes)
        # Black's corner point and Black's pass.
        assert sorted(node.depth for node in sorted(nodes[1:], key=lambda it: -it.points_lost)[:2]) == [5, 7]
        assert nodes[-1].score < -5 and nodes[-1].winrate < 0.3
        # KaTrain's rows run from the top.
        assert nodes[-1].ownership[7 * 9 + 6] < -0.5 and nodes[-1].policy[2 * 9 + 6] < 0

    game.set_current_node(nodes[4])
    game.analyze_extra("ponder")
    wait(lambda: nodes[4].root_visits > 300)
    engine.stop_pondering()
    for strategy in ["ai:default", "ai:policy", "ai:p:rank", "ai:simple", "ai:scoreloss"]:
        move, node = generate_ai_move(game, strategy, katrain.config(f"ai/{strategy}"))
        assert not move.is_pass and node is game.current_node
    wait(lambda: game.current_node.analysis_complete)
    engine.shutdown(finish=False)
    assert not errors, errors
    print("ok")


main(sys.argv[1])
