// The review's data, and the few helpers that every part of the page uses.

/**
 * @typedef {"B" | "W"} Color
 * @typedef {?number} Point Row times size plus column, from the bottom left; null is a pass.
 * @typedef {[Color, Point, ...number[]]} Ply A move, then the points that it emptied.
 * @typedef {{voters: number[], visits: number, chance: number, line: Ply[]}} Candidate
 * @typedef {{color: Color, choice: Point, split: boolean, candidates: Candidate[]}} Vote
 * @typedef {{mark: ?string, points: number, chance: number, text: string, looks: ?string}} Verdict
 * @typedef {{chance: number, lead: number, ownership: string}} Standing All for Black.
 * @typedef {{ply?: Ply, vote?: ?Vote, verdict?: ?Verdict, standing: ?Standing, comment: ?string,
 *   prisoners: Record<Color, number>}} GameNode A move, the vote on it, and the position after it.
 * @typedef {{moves: number, agreed: number, points: number, marks: number[]}} Account
 */

/**
 * @type {{size: number, komi: string, rules: string, handicap: number, result: ?string, date: ?string,
 *   event: ?string, players: Record<Color, {name: ?string, rank: ?string, account: ?Account}>,
 *   warnings: string[], method: string, thresholds: string, setup: (?Color)[], nodes: GameNode[],
 *   next: ?Vote, biggest: number[]}}
 */
const review = JSON.parse(document.getElementById("data").textContent);
const { size, nodes } = review;
const LAST_MOVE = nodes.length - 1;
const SIDES = { B: "Black", W: "White" };
const COLUMNS = "ABCDEFGHJKLMNOPQRST";

/** @type {(id: string) => HTMLElement} */
const byId = (id) => document.getElementById(id);
/** @type {(point: Point) => string} */
const pointName = (point) => (point === null ? "pass" : COLUMNS[point % size] + (Math.floor(point / size) + 1));
/** @type {(chance: number) => string} */
const percent = (chance) => `${Math.round(100 * chance)}%`;

/** @type {(element: Element, attributes: Object, children: (Node | string | number)[]) => Element} */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  // A string becomes a text node, never markup.
  element.append(...children);
  return element;
}
/** @type {(tag: string, attributes?: Object, ...children: (Node | string | number)[]) => Element} */
const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
/** @type {typeof html} */
const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS(byId("board").namespaceURI, tag), attributes, children);
