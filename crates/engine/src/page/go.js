// The shapes in which games and votes reach a page, and their names.

/**
 * @typedef {"B" | "W"} Color
 * @typedef {?number} Point Row times size plus column, from the bottom left; null is a pass.
 * @typedef {(?Color)[]} Stones By point.
 * @typedef {[Color, Point, ...number[]]} Ply A move, then the points that it emptied.
 * @typedef {{voters: number[], visits: number, chance: number, lead: number, line: Ply[]}} Candidate
 * @typedef {{color: Color, choice: Point, split: boolean, candidates: Candidate[]}} Vote
 * @typedef {{mark: ?string, points: number, chance: number, text: string, looks: ?string}} Verdict
 * @typedef {{chance: number, lead: number, ownership?: string}} Standing All for Black.
 * @typedef {{ply?: Ply, vote?: ?Vote, verdict?: ?Verdict, standing: ?Standing, comment: ?string,
 *   prisoners: Record<Color, number>, stones?: ?Stones}} GameNode A move, the vote on it, and the position after it.
 */

export const SIDES = { B: "Black", W: "White" };
export const RULES = { chinese: "Chinese", japanese: "Japanese", aga: "AGA", "tromp-taylor": "Tromp-Taylor", ing: "Ing" };
export const COLUMNS = "ABCDEFGHJKLMNOPQRST";

/** @type {(point: Point, size: number) => string} */
export const nameOf = (point, size) => (point === null ? "pass" : COLUMNS[point % size] + (Math.floor(point / size) + 1));
/** @type {(chance: number) => string} */
export const percent = (chance) => `${Math.round(100 * chance)}%`;
/** @type {(lead: number) => string} */
export const leadOf = (lead) => `${lead < 0 ? "W" : "B"}+${Math.abs(lead).toFixed(1)}`;

/** @type {(before: Stones, line: Ply[]) => Stones} */
export function after(before, line) {
  const stones = [...before];
  for (const [color, point, ...emptied] of line) {
    if (point !== null) stones[point] = color;
    for (const gone of emptied) stones[gone] = null;
  }
  return stones;
}
