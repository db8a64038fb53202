// The review that the page shows: that of the game in the address, as in `?game=2`, or of the first.

/** @import {Color, GameNode, Stones, Vote} from "sodan/go.js" */
/** @typedef {{moves: number, agreed: number, points: number, marks: number[]}} Account */

const games = document.querySelectorAll("script.data");
const asked = Number(new URLSearchParams(location.search).get("game"));

/** Counted from 1. */
export const gameNumber = games[asked - 1] ? asked : 1;

/**
 * @type {{size: number, komi: string, rules: string, handicap: number, result: ?string, date: ?string,
 *   event: ?string, players: Record<Color, {name: ?string, rank: ?string, account: ?Account}>,
 *   warnings: string[], method: string, thresholds: string, setup: Stones, nodes: GameNode[],
 *   next: ?Vote, biggest: number[], inferred: {rules: boolean, komi: boolean}}}
 */
export const review = JSON.parse(games[gameNumber - 1].textContent);
