// @ts-check
// The players, their clocks, whose move it is, and the graph.

/** @import {Color} from "sodan/go.js" */
/** @import {Contest} from "./types.js" */
import { ballots, isSplit } from "sodan/council.js";
import { byId, html } from "sodan/dom.js";
import { RULES, SIDES, leadOf, percent } from "sodan/go.js";
import { createGraph } from "sodan/graph.js";
import { stone } from "sodan/parts.js";
import { council, go, isPlaying, isSecret, pointName, step, told, view, watch } from "sodan/state.js";

/** @type {Color[]} */
const COLORS = ["B", "W"];
const LOW_MILLISECONDS = 10_000;
const plot = /** @type {SVGSVGElement} */ (document.querySelector("#graph"));
let graph = createGraph(plot, []);

/** @type {(color: Color, kind: string) => Element} */
const part = (color, kind) => byId(`player-${color}`).getElementsByClassName(kind)[0];

/** @type {(result: string) => string} SGF's result in words. */
export function outcome(result) {
  const [, winner, how] = /^([BW])\+(.*)$/.exec(result) ?? [];
  if (!winner) return result === "0" ? "A draw" : result;
  const way = { R: " by resignation", T: " on time", F: " by forfeit" }[how[0]] ?? (how ? ` by ${how}` : "");
  return `${winner === "B" ? SIDES.B : SIDES.W} wins${way}`;
}

/** @type {() => void} */
function writeRecord() {
  const { size, komi, rules, handicap, players, event, date, remarks } = told.record;
  const facts = [`${size}×${size}`, handicap && `handicap ${handicap}`, `komi ${komi}`, `${RULES[rules]} rules`, event, date];
  byId("facts").textContent = facts.filter(Boolean).join(" · ");
  byId("remarks").replaceChildren(...remarks.map((it) => html("p", { class: "note" }, it)));
  for (const color of COLORS) {
    const { name, rank } = players[color];
    part(color, "who").replaceChildren(stone(color), html("bdi", {}, name || SIDES[color]), " ", html("small", {}, rank ?? ""));
  }
  document.title = `${players.B.name || SIDES.B} vs ${players.W.name || SIDES.W} · Sodan`;
}

/** @type {() => void} */
function writeClocks() {
  const contest = told.status?.contest;
  for (const color of COLORS) {
    const [time, periods] = contest?.clocks?.[color] ?? [];
    const runs = contest?.mover === color && contest.running && !view.lost;
    const left = Math.max(0, (time ?? 0) - (runs ? performance.now() - told.at : 0));
    const seconds = Math.ceil(left / 1000);
    const face = time === undefined ? "" : `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}${periods ? ` ×${periods}` : ""}`;
    if (part(color, "clock").textContent !== face) part(color, "clock").textContent = face;
    part(color, "clock").classList.toggle("blunder", runs && left < LOW_MILLISECONDS);
  }
}

/** @type {(contest: Contest) => string} */
function invitation({ terms: { format }, ballot, hint }) {
  const advice = council()?.node === step().id ? council() : null;
  const passed = step().ply?.[1] === null ? "Sodan passed. " : "";
  if (ballot) return `Your ballot is ${pointName(ballot[0])}. The members are still thinking…`;
  if (advice?.final && (hint || advice.vote.choice === null)) return `${passed}The council would play ${pointName(advice.vote.choice)}.`;
  if (format === "three-hirn") return passed + (advice?.final ? "Choose one of the members' proposals." : "The members are thinking of proposals…");
  if (hint) return "The council is looking for a hint…";
  return passed + (format === "alone" ? "Your move." : "Cast your ballot on the board.");
}

/** @type {() => string} */
function prompt() {
  const [contest, { id, ply, number, mover }] = [told.status.contest, step()];
  if (contest?.tip === id) {
    if (contest.phase === "yours") return invitation(contest);
    if (contest.phase === "theirs") return "The council is thinking…";
    if (contest.phase === "counting") return contest.count ? `${outcome(contest.count.score)}, by this count.` : "Counting…";
    if (contest.phase === "over") return `${outcome(told.record.result ?? "")}.`;
  }
  return `${ply ? `Move ${number}: ${SIDES[ply[0]]} ${pointName(ply[1])}. ` : ""}${SIDES[mover]} to play.`;
}

/** @type {() => string} */
function aside() {
  const [contest, { nodes, result }, { id, verdict }] = [told.status.contest, told.record, step()];
  if (isPlaying() && contest?.tip !== id) return "This is an earlier position; End goes back to the game.";
  if (contest?.phase === "counting") return "Choose a group to mark it dead or alive.";
  const own = isPlaying() ? nodes.slice(-2).find((it) => it.tally?.yours) : step();
  if (own?.ply && own.tally?.yours && contest?.terms.format !== "three-hirn") {
    const [[yours], played] = [own.tally.yours, own.ply[1]];
    return `Your ballot for ${pointName(yours)} ${yours === played ? "carried" : `lost to ${pointName(played)}`}: ${ballots(own)}.`;
  }
  if (isPlaying()) return "";
  const isEnd = view.place === nodes.length - 1 && nodes.every((it) => (it.siblings[0] ?? it).id === it.id);
  if (view.retry) return "";
  return [verdict?.text, result && !contest && isEnd && `The record's result: ${outcome(result)}.`].filter(Boolean).join(" ");
}

/** @type {() => void} */
function writeTurn() {
  const [contest, { prisoners, mover }] = [told.status.contest, step()];
  const phase = contest?.phase ?? "";
  for (const color of COLORS) {
    byId(`player-${color}`).classList.toggle("to-move", mover === color && phase !== "counting");
    part(color, "captures").textContent = `${prisoners[color]} captured`;
  }
  /** @type {Record<string, boolean>} */
  const offered = {
    pass: phase !== "counting" && (phase !== "over" || contest?.tip !== step().id),
    undo: isPlaying() || (phase === "over" && contest?.tip === step().id),
    hint: ["yours", "theirs"].includes(phase) && contest?.terms.format !== "three-hirn",
    resign: ["yours", "theirs"].includes(phase),
    pause: isPlaying(),
    "play-on": phase === "counting",
    accept: phase === "counting",
    resume: phase === "paused",
    again: phase === "over",
  };
  for (const [id, isOffered] of Object.entries(offered)) byId(id).hidden = !isOffered;
  for (const id of ["pass", "hint"]) byId(id).toggleAttribute("disabled", isPlaying() && (phase !== "yours" || contest?.tip !== step().id));
  for (const [id, text] of [["prompt", prompt()], ["aside", aside()], ["trouble", view.lost ?? told.status.trouble ?? ""]]) {
    if (byId(id).textContent !== text) byId(id).textContent = text;
  }
  const standing = isSecret() ? null : (council()?.node === step().id ? council()?.standing : null) ?? step().standing;
  byId("standing").replaceChildren(
    html("b", {}, standing ? `Black ${percent(standing.chance)} · ${leadOf(standing.lead)}` : "Not assessed"),
    html("span", { class: "faint legend" }, ...[["chance", "Black's win rate"], ["lead", "lead"], ["tick", "split"]].map(([kind, name]) => html("span", {}, html("i", { class: kind }), name))),
  );
  graph.moveCursor(view.place);
}

/** @type {() => void} */
function drawGraph() {
  const nodes = told.record.nodes.map((it) => ({ ...it, vote: { split: isSplit(it) }, verdict: isPlaying() ? null : it.verdict }));
  graph = createGraph(plot, /** @type {any} */ (nodes), [0, Math.max(10, nodes.length - 1)]);
  graph.draw();
  graph.moveCursor(view.place);
}

plot.addEventListener("click", (event) => go(graph.moveUnder(event)));
plot.addEventListener("pointermove", (event) => event.buttons === 1 && go(graph.moveUnder(event)));
new ResizeObserver(() => told.record && drawGraph()).observe(byId("course"));
setInterval(writeClocks, 200);
watch(() => [told.record], writeRecord);
watch(() => [told.record, isPlaying()], drawGraph);
watch(() => [told.status], writeClocks);
watch(() => [told.record, told.status, council(), view.place, view.lost, view.retry], writeTurn);
