//! A council of game players that votes on each move, for any game.
