// @ts-check
// The board: what it shows, and how a point is chosen by mouse, touch or keys.

/** @import {Stones} from "sodan/go.js" */
import { createBoard } from "sodan/board.js";
import { byId, filled } from "sodan/dom.js";
import { SIDES, after, percent } from "sodan/go.js";
import { change, council, isPlaying, isSecret, order, play, pointName, step, told, view, watch } from "sodan/state.js";

/** A finger needs a second tap where the lines are fewer pixels apart than this. */
const FINGER = 30;
/** A mouse that only crosses a candidate shows no variation. */
const HOVER_MILLISECONDS = 350;

const element = /** @type {SVGSVGElement} */ (document.querySelector("#board"));
let board = createBoard(element, 9);
/** @type {?number} The point under the mouse, of a first tap, or chosen by keys. */
let aim = null;
let [isKeyed, isTouched, hoverTimer] = [false, false, 0];

/** @type {(place: number) => Stones} */
function stonesAt(place) {
  const nodes = told.record.nodes.slice(0, place + 1);
  const start = nodes.findLastIndex((it) => it.stones);
  return after(nodes[start].stones ?? [], nodes.slice(start + 1).flatMap((it) => (it.ply ? [it.ply] : [])));
}

/** @type {() => ?import("./types.js").Contest["count"]} */
const count = () => (told.status.contest?.tip === step().id ? told.status.contest.count : null);

/** @type {() => void} */
function draw() {
  if (board.size !== told.record.size) [board, aim] = [createBoard(element, told.record.size), null];
  const [shown, { ply, verdict, id }] = [council(), step()];
  const line = view.variation === null ? null : shown?.vote.candidates[view.variation]?.line;
  if (view.panel === "life" && view.line?.node === id) {
    board.drawVariation(stonesAt(view.place), view.line.plies);
    return board.overlay.replaceChildren();
  }
  if (shown && line) {
    board.drawVariation(stonesAt(shown.node === id ? view.place : view.place - 1), line);
    return board.overlay.replaceChildren();
  }
  const [stones, isPlain] = [after(stonesAt(view.place), view.pending ? [view.pending] : []), count() || view.pending];
  const isNeeded = shown?.node === id && told.status.contest?.phase === "yours";
  const vote = (view.ballots || isNeeded) && !isPlain ? shown?.vote : null;
  const ownership = view.ownership && !isPlain ? shown?.ownership : null;
  board.drawPosition(stones, { ply: view.pending ?? ply, mark: isPlain || isPlaying() ? null : verdict?.mark, vote, ownership });
  for (const point of count()?.dead ?? []) element.querySelector(`[data-point=${pointName(point)}]`)?.classList.add("dead");
  const chances = shown?.node === id && vote ? vote.candidates.flatMap(({ line: [[, point]], chance, voters }) =>
    (point === null ? [] : board.label(point, percent(chance), `figure ${voters.length ? "beside" : ""}`))) : [];
  board.overlay.replaceChildren(...chances, ...marks(stones), ...aiming(stones));
}

/** @type {(stones: Stones) => Element[]} The record's own, the territory, and a ballot that waits. */
function marks(stones) {
  const [territory, [ballot]] = [count()?.territory, (told.status.contest?.tip === step().id && told.status.contest.ballot) || [null]];
  return [
    ...step().marks.flatMap(([point, text]) => [
      ...(stones[point] ? [] : [board.disc(point, 32, "clearing")]),
      board.label(point, text, `mark on-${stones[point] ?? "W"}`),
    ]),
    ...Object.entries(territory ?? {}).flatMap(([color, points]) => points.map((point) => board.disc(point, 14, `territory owner-${color}`))),
    ...(ballot === null ? [] : [board.disc(ballot, 44, `ghost ${step().mover}`), board.label(ballot, "?", `on-${step().mover}`)]),
  ];
}

/** @type {(stones: Stones) => Element[]} */
function aiming(stones) {
  if (aim === null) return [];
  const contest = told.status.contest;
  const canPlay = !isPlaying() || (contest?.phase === "yours" && contest.tip === step().id);
  const color = isPlaying() || view.tool === "play" ? step().mover : view.tool;
  const ghost = canPlay && !stones[aim] && color !== "erase" && !view.pending ? [board.disc(aim, 47, `ghost ${color}`)] : [];
  return isKeyed || isTouched ? [...ghost, board.disc(aim, 54, "aim")] : ghost;
}

/** @type {(point: number) => void} */
function choose(point) {
  const stone = stonesAt(view.place)[point];
  clearTimeout(hoverTimer);
  if (told.status.contest?.phase === "counting" && count()) order("toggle-dead", { point });
  else if (view.panel === "life" && stone && !isPlaying()) order("solve", { point });
  else if (isPlaying() || view.tool === "play") {
    if (stone) order("play", { node: step().id, point });
    else play(point);
  } else order("place", { point, stone: view.tool === "erase" || view.tool === stone ? null : view.tool });
}

/** @type {(point: ?number) => void} */
function hover(point) {
  if (point === aim || !told.record) return;
  [aim, isKeyed] = [point, false];
  clearTimeout(hoverTimer);
  const shown = council();
  const place = shown?.node === step().id && view.ballots && point !== null ? shown.vote.candidates.findIndex((it) => it.line[0][1] === point) : -1;
  if (place >= 0) hoverTimer = setTimeout(() => change({ variation: place }), HOVER_MILLISECONDS);
  change({ variation: null });
}

/** @type {() => void} */
function announceAim() {
  if (aim === null) return;
  const stone = stonesAt(view.place)[aim];
  byId("announcement").textContent = `${pointName(aim)}, ${stone ? SIDES[stone] : "empty"}${count()?.dead.includes(aim) ? ", dead" : ""}`;
}

element.addEventListener("pointermove", (event) => event.pointerType === "mouse" && hover(board.pointAt(event)));
element.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && hover(null));
element.addEventListener("pointerdown", (event) => (isTouched = event.pointerType !== "mouse"));
// A click must not take the focus, or the arrow keys would stop stepping.
element.addEventListener("mousedown", (event) => {
  event.preventDefault();
  if (document.activeElement instanceof HTMLElement || document.activeElement instanceof SVGElement) document.activeElement.blur();
});
element.addEventListener("click", (event) => {
  const point = board.pointAt(event);
  const isFirstTap = isTouched && element.getBoundingClientRect().width / (board.size + 1) < FINGER && point !== aim;
  if (isTouched) aim = isFirstTap ? point : null;
  if (point !== null && !isFirstTap) choose(point);
  change({ variation: null, line: null });
});
element.addEventListener("focus", () => {
  [aim, isKeyed] = [aim ?? step().ply?.[1] ?? Math.floor(board.size / 2) * (board.size + 1), true];
  announceAim();
  change({});
});
element.addEventListener("blur", () => hover(null));
element.addEventListener("keydown", (event) => {
  /** @type {Record<string, [number, number]>} */
  const ways = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
  const [way, { size }, from] = [ways[event.key], board, aim ?? 0];
  /** @type {(line: number) => number} */
  const within = (line) => Math.max(0, Math.min(size - 1, line));
  if (way) [aim, isKeyed] = [within(Math.floor(from / size) + way[1]) * size + within((from % size) + way[0]), true];
  else if (event.key === "Enter" || event.key === " ") choose(from);
  else return void (event.key === "Escape" && element.blur());
  event.preventDefault();
  event.stopPropagation();
  announceAim();
  change({});
});

watch(() => [told.record, council(), JSON.stringify(count()), told.status.contest?.phase, told.status.contest?.ballot?.[0], isSecret(), aim, isKeyed, ...Object.values(view)], draw);
watch(() => [told.record.game, step().id], () => {
  const { ply, number } = step();
  filled(element, { "data-move": number }, []);
  if (ply) byId("announcement").textContent = `Move ${number}: ${SIDES[ply[0]]} ${pointName(ply[1])}`;
});
