// The page's text and tables, and the keys and clicks that step through the game.

/** @import {Color, GameNode, Ply, Point, Stones, Verdict, Vote} from "sodan/go.js" */
import { createBoard } from "sodan/board.js";
import { gameNumber, review } from "sodan/data.js";
import { byId, filled, html } from "sodan/dom.js";
import { RULES, SIDES, after, leadOf, nameOf, percent } from "sodan/go.js";
import { createGraph } from "sodan/graph.js";
import { clickable, row, stone, table } from "sodan/parts.js";

const { size, nodes } = review;
const board = createBoard(byId("board"), size);
const graph = createGraph(byId("graph"), nodes);
const LAST_MOVE = nodes.length - 1;
/** An unfinished game has one more step after its last move: the vote on how to go on. */
const LAST_STEP = LAST_MOVE + (review.next && LAST_MOVE > 0 ? 1 : 0);
/** More members than this are only counted, not named. */
const MAX_NAMED = 16;
/** `pinned` and `hovered` are places among the vote's candidates. */
const view = { step: 0, pinned: null, hovered: null, ballots: true, ownership: false };

/** @type {() => {moves: number, before: number, ply: ?Ply, vote: ?Vote, verdict: ?Verdict, comment: ?string}} */
function turn() {
  if (view.step > LAST_MOVE) return { moves: LAST_MOVE, before: LAST_MOVE, vote: review.next };
  if (LAST_MOVE === 0) return { ...nodes[0], moves: 0, before: 0, vote: review.next };
  return { ...nodes[view.step], moves: view.step, before: view.step - 1 };
}

/** @type {(moves: number) => Stones} */
const stonesAfter = (moves) => nodes.slice(1, moves + 1).reduce((stones, node) => node.stones ?? after(stones, [node.ply]), review.setup);
/** @type {(point: Point) => string} */
const pointName = (point) => nameOf(point, size);

/** @type {(element: Element, place: number) => Element} Makes an element show a candidate's variation. */
function previewing(element, place) {
  // A finger cannot hover, and a mouse that rests on the board while the moves go by does not mean to.
  element.onpointermove = (event) => event.pointerType === "mouse" && view.hovered !== place && change({ hovered: place });
  element.onpointerleave = () => change({ hovered: null });
  element.onclick = () => pin(place);
  return element;
}

/** @type {() => void} */
function writeGame() {
  const { players, handicap } = review;
  const name = (color) => players[color].name ?? SIDES[color];
  const player = (color) =>
    html("span", {}, stone(color), html("bdi", {}, name(color)), " ", html("small", {}, players[color].rank ?? ""));
  document.title = `${name("B")} vs ${name("W")}: game review`;
  byId("title").append(player("B"), html("small", {}, "\u2002vs\u2002 "), player("W"));
  const facts = [review.event, review.date, review.result, `${size}×${size}`, handicap && `handicap ${handicap}`];
  const guess = (what) => (review.inferred[what] ? " (inferred)" : "");
  facts.push(`komi ${review.komi}${guess("komi")}`, `${RULES[review.rules]} rules${guess("rules")}`);
  byId("game")?.append(gameNumber);
  byId("facts").textContent = facts.filter(Boolean).join(" · ");
  byId("warnings").append(...review.warnings.map((warning) => html("p", { class: "note" }, `Warning: ${warning}.`)));
  byId("method").textContent = review.method;
  byId("thresholds").textContent = review.thresholds;

  const mistakes = review.biggest.map((move) => {
    const { ply: [color, point], verdict, vote } = nodes[move];
    const mark = html("span", { class: verdict.mark }, verdict.mark);
    const cells = [[stone(color), `${move} ${pointName(point)}`], mark, verdict.points.toFixed(1), percent(verdict.chance)];
    return clickable(filled(row([...cells, pointName(vote.choice)]), { "data-move": move }, []), () => {
      go(move);
      byId("board").scrollIntoView({ block: "nearest" });
    });
  });
  const heads = ["Move", "", "Points lost", "Win rate lost", "Council's choice"];
  byId("biggest").append(mistakes.length ? table(heads, mistakes) : "No move lost more than the search's noise.");

  const accounts = ["B", "W"].filter((color) => players[color].account).map((color) => {
    const { moves, agreed, points, marks } = players[color].account;
    return row([stone(color), `${agreed} of ${moves}`, points.toFixed(1), ...marks]);
  });
  const sums = ["", "As the council", "Points lost a move", "Doubtful", "Mistakes", "Blunders"];
  byId("accounts").append(accounts.length ? table(sums, accounts) : "No move was judged.");
}

/** @type {(vote: Vote, ply: ?Ply) => Element} */
function ballotTable(vote, ply) {
  const rows = vote.candidates.map(({ voters, visits, chance, line: [[, point]] }, place) => {
    const named = voters.map((member) => html("span", { class: "ballot", title: `member ${member}` }, member));
    const note = html("span", { class: "faint" }, point === ply?.[1] ? " played" : "");
    const move = [html("kbd", {}, place + 1), html("b", {}, pointName(point)), note];
    const members = voters.length > MAX_NAMED ? `${voters.length} members` : named;
    const element = row([move, members, percent(chance), visits]);
    element.classList.toggle("adopted", point === vote.choice);
    return previewing(clickable(element, () => pin(place)), place);
  });
  return table(["Move", "Members' ballots", `${SIDES[vote.color]} wins`, "Playouts"], rows);
}

/** @type {() => void} Writes what changes from move to move. */
function writeTurn() {
  const { moves, ply, vote, verdict, comment } = turn();
  const { standing, prisoners } = nodes[moves];
  const badge = (kind, text) => html("span", { class: `badge ${kind}` }, text);
  const toPlay = vote ? [stone(vote.color), `${SIDES[vote.color]} to play`] : ["Start"];
  const heading = ply ? [stone(ply[0]), `Move ${moves}: ${SIDES[ply[0]]} ${pointName(ply[1])}`] : toPlay;
  byId("board").setAttribute("aria-label", `The board. ${heading.at(-1)}`);
  if (verdict?.mark) heading.push(badge(verdict.mark, verdict.mark));
  if (vote?.split) heading.push(badge("split", "council split"));
  byId("move").replaceChildren(...heading);
  const advice = vote ? `The council's choice is ${pointName(vote.choice)}.` : "Step through the game with the arrows.";
  byId("verdict").textContent = verdict?.text ?? (ply ? "This move was not judged." : advice);
  byId("looks").textContent = verdict?.looks ?? "";
  byId("comment").textContent = comment ?? "";
  const candidates = vote?.candidates ?? [];
  byId("ballots").replaceChildren(candidates.length ? ballotTable(vote, ply) : vote ? "The council finds the game over." : "");
  board.targets.replaceChildren(
    ...candidates.flatMap(({ line: [[, point]] }, place) => (point === null ? [] : previewing(board.target(point), place))),
  );
  const lead = standing && leadOf(standing.lead);
  byId("standing").replaceChildren(
    html("b", {}, standing ? `Black ${percent(standing.chance)} · ${lead}` : "Not assessed"),
    html("span", { class: "faint" }, `Captures: Black ${prisoners.B}, White ${prisoners.W}`),
  );
  byId("first").disabled = byId("back").disabled = view.step === 0;
  byId("last").disabled = view.step === LAST_MOVE;
  byId("forward").disabled = view.step === LAST_STEP;
  byId("mistake").disabled = !nodes.slice(view.step + 1).some(isMarked);
  for (const it of byId("biggest").querySelectorAll("tr")) it.classList.toggle("current", +it.dataset.move === view.step);
  graph.moveCursor(moves);
}

/** @type {(changes: Partial<typeof view>) => void} Changes the view of the move, and draws the board. */
function change(changes) {
  Object.assign(view, changes);
  const [{ moves, before, ply, vote }, place] = [turn(), view.hovered ?? view.pinned];
  const { verdict, standing } = nodes[moves];
  const marks = { ply, mark: verdict?.mark, vote: view.ballots ? vote : null, ownership: view.ownership ? standing?.ownership : null };
  if (place === null) board.drawPosition(stonesAfter(moves), marks);
  else board.drawVariation(stonesAfter(before), vote.candidates[place].line);
  board.targets.style.display = view.ballots ? "" : "none";
  byId("ballots").querySelectorAll("tr[tabindex]").forEach((it, index) => it.classList.toggle("current", index === place));
  for (const toggle of ["ballots", "ownership"]) byId(`show-${toggle}`).setAttribute("aria-pressed", view[toggle]);
}

/** @type {(step: number) => void} */
function go(step) {
  view.step = Math.max(0, Math.min(LAST_STEP, step));
  writeTurn();
  change({ pinned: null, hovered: null });
}

/** @type {(place: number) => void} Shows a candidate's variation; the same again, or no such one, shows none. */
function pin(place) {
  change({ hovered: null, pinned: place !== view.pinned && turn().vote?.candidates[place] ? place : null });
}

/** @type {(node: GameNode) => boolean} */
const isMarked = (node) => Boolean(node.verdict?.mark);

/** @type {(isWanted: (node: GameNode) => boolean, backward: boolean) => void} */
function seek(isWanted, backward) {
  const wanted = [...nodes.keys()].filter((move) => isWanted(nodes[move]));
  go((backward ? wanted.findLast((move) => move < view.step) : wanted.find((move) => move > view.step)) ?? view.step);
}

/** @type {Record<string, (shift: boolean) => void>} */
const KEYS = {
  arrowleft: (shift) => go(view.step - (shift ? 10 : 1)),
  arrowright: (shift) => go(view.step + (shift ? 10 : 1)),
  home: () => go(0),
  end: () => go(LAST_MOVE),
  m: (shift) => seek(isMarked, shift),
  s: (shift) => seek((node) => node.vote?.split, shift),
  v: () => pin((view.pinned ?? -1) + 1),
  escape: () => pin(-1),
  b: () => change({ ballots: !view.ballots }),
  o: () => change({ ownership: !view.ownership }),
};
for (let place = 0; place < 9; place++) KEYS[place + 1] = () => pin(place);

addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  action(event.shiftKey);
});
const BUTTONS = {
  first: "home", back: "arrowleft", forward: "arrowright", last: "end", mistake: "m", "show-ballots": "b", "show-ownership": "o",
};
for (const [id, key] of Object.entries(BUTTONS)) byId(id).onclick = () => KEYS[key](false);
byId("graph").onclick = (event) => go(graph.moveUnder(event));
byId("graph").onpointermove = (event) => event.buttons === 1 && go(graph.moveUnder(event));

/** @type {() => void} Goes to the move that the address names, as in `#57`, or to where the review starts. */
function arrive() {
  go(Number.parseInt(location.hash.slice(1), 10) || (graph.from && graph.from + 1));
}
addEventListener("hashchange", arrive);

writeGame();
graph.draw();
arrive();
new ResizeObserver(() => {
  graph.draw();
  graph.moveCursor(turn().moves);
}).observe(byId("course"));
