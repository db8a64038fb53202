// @ts-check
// What the page knows, and the ways to change it. The server decides; steps and stones show before it answers.

/** @import {Color, Ply, Point} from "sodan/go.js" */
/** @import {Council, GameRecord, News, Status, Step} from "./types.js" */
import { byId } from "sodan/dom.js";
import { nameOf } from "sodan/go.js";
import { connect, isWaiting, send } from "sodan/link.js";

const MESSAGE_MILLISECONDS = 6000;

/** The server's word. Nothing is drawn before it has come. */
export const told = /** @type {{record: GameRecord, status: Status, council: ?Council, at: number}} */ ({});

/** This tab's own. */
export const view = {
  /** The place in the line. */
  place: 0,
  /** @type {?Ply} A move that the server has yet to confirm. */
  pending: null,
  /** @type {?number} The candidate whose line is shown. */
  variation: null,
  /** @type {?{node: number, plies: Ply[]}} A line of life and death that is shown. */
  line: null,
  /** @type {?{mistake: number, before: number}} The nodes of a mistake that is being tried again. */
  retry: null,
  /** @type {"play" | Color | "erase"} */
  tool: "play",
  ballots: true,
  ownership: false,
  panel: "council",
  /** @type {?string} Why there is no connection. */
  lost: null,
};

/** @type {(() => void)[]} */
const painters = [];
let messageTimer = 0;

/** @type {() => Step} */
export const step = () => told.record.nodes[view.place];
/** @type {(point: Point) => string} */
export const pointName = (point) => nameOf(point, told.record.size);
/** @type {() => boolean} Whether moves are being made or counted, and not studied. */
export const isPlaying = () => ["yours", "theirs", "counting"].includes(told.status.contest?.phase ?? "");
/** @type {() => boolean} Whether the council's view would give away the answer to a mistake. */
export const isSecret = () => view.retry?.before === step().id;

/** @type {() => ?Council} The vote on what to play here, or on the move that led here. */
export function council() {
  const nodes = [step().id, told.record.nodes[view.place - 1]?.id];
  const isLate = told.status.cursor !== step().id;
  return told.council && nodes.includes(told.council.node) && !isLate && !isSecret() && !view.pending ? told.council : null;
}

/**
 * Has `paint` called whenever something that it `needs` is no longer what it was.
 * @param {() => unknown[]} needs
 * @param {() => void} paint
 */
export function watch(needs, paint) {
  /** @type {?unknown[]} */
  let painted = null;
  painters.push(() => {
    const now = needs();
    if (painted?.every((it, index) => Object.is(it, now[index]))) return;
    painted = now;
    paint();
  });
}

/** @type {(changes: Partial<typeof view>) => void} */
export function change(changes) {
  Object.assign(view, changes);
  if (told.record) for (const paint of painters) paint();
}

/** @type {(text: string) => void} Shows a message for a while. */
export function say(text) {
  byId("message").textContent = text;
  clearTimeout(messageTimer);
  messageTimer = setTimeout(() => byId("message").replaceChildren(), MESSAGE_MILLISECONDS);
}

/** @type {(command: string, fields?: Object) => Promise<unknown>} It is rejected with the server's reason. */
export const ask = (command, fields = {}) => send(JSON.stringify({ game: told.record.game, do: command, ...fields }));

/** @type {(command: string, fields?: Object) => void} The same, but a refusal is shown. */
export function order(command, fields) {
  byId("message").replaceChildren();
  ask(command, fields).catch((error) => say(error.message));
}

/** @type {(place: number) => void} */
export function go(place) {
  const within = Math.max(0, Math.min(told.record.nodes.length - 1, place));
  if (within === view.place || view.pending) return;
  change({ place: within, variation: null });
  if (!view.lost) order("go", { node: step().id });
}

/** @type {(isWanted: (step: Step) => boolean, backward: boolean) => void} */
export function seek(isWanted, backward) {
  const places = told.record.nodes.flatMap((it, place) => (isWanted(it) ? place : []));
  go((backward ? places.findLast((it) => it < view.place) : places.find((it) => it > view.place)) ?? view.place);
}

/** @type {(point: Point) => void} */
export function play(point) {
  if (view.pending) return;
  if (!view.lost) change({ pending: [step().mover, point], variation: null });
  order("play", { node: step().id, point });
}

/** @type {(news: News) => void} */
function hear({ record, status, council }) {
  const [shown, game] = [told.record && step().id, told.record?.game];
  if (record) told.record = record;
  if (status) Object.assign(told, { status, at: performance.now() });
  if (council !== undefined) told.council = council;
  if (told.record.game !== game) Object.assign(view, { retry: null, tool: "play" });
  // This tab's own steps may be ahead of what the server has seen.
  const places = [...(isWaiting() ? [shown] : []), told.status.cursor].map((id) => told.record.nodes.findIndex((it) => it.id === id));
  view.place = places.find((it) => it >= 0) ?? 0;
  change({ lost: null, pending: isWaiting() ? view.pending : null, variation: step().id === shown ? view.variation : null });
}

/** @type {() => void} */
export const start = () =>
  connect(hear, (lost) => {
    byId("trouble").textContent = lost;
    change({ lost, pending: null });
  });
