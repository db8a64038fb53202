// @ts-check
// The council's panel: the ballots, each member's mind, other rules, and where it split.

/** @import {Council, Step} from "./types.js" */
import { byId, filled, html } from "sodan/dom.js";
import { SIDES, percent } from "sodan/go.js";
import { clickable, row, table } from "sodan/parts.js";
import { change, council, go, isPlaying, isSecret, pointName, step, told, view, watch } from "sodan/state.js";

/** More members than this are only counted, not named. */
const MAX_NAMED = 16;
const MAX_SPLITS = 8;
const SHADES = 6;

/** @type {(step: Step) => number} The share of the ballots that were against the adopted move. */
function dissent({ tally }) {
  const all = tally?.ballots.reduce((sum, [, weight]) => sum + weight, 0);
  return tally && all ? 1 - tally.ballots[0][1] / all : 0;
}

/** @type {(step: Step) => boolean} */
export const isSplit = (step) => dissent(step) > 1 / 3 + 1e-9;
/** @type {(step: Step) => string} */
export const ballots = ({ tally }) => (tally?.ballots ?? []).map(([point, weight]) => `${pointName(point)} ${+weight.toFixed(1)}`).join(", ");
/** @type {(text: string) => Element} */
const heading = (text) => html("h3", {}, text);

/** @type {(place: number) => void} Shows a candidate's line; the same again, or no such one, shows none. */
export const pin = (place) => change({ variation: place !== view.variation && council()?.vote.candidates[place] ? place : null });

/** @type {(shown: Council) => Element[]} */
function candidates({ node, vote, visits, final }) {
  const rows = vote.candidates.map(({ voters, visits, chance, lead, line: [[, point]] }, place) => {
    const move = [html("kbd", {}, place + 1), html("b", { class: `shade-${place % SHADES}` }, pointName(point))];
    const element = row([move, voters.length || "", percent(chance), `${lead < 0 ? "−" : "+"}${Math.abs(lead).toFixed(1)}`, visits]);
    return filled(element, { "data-place": place, class: place === view.variation ? "current" : "" }, []);
  });
  const what = node === step().id ? `${SIDES[vote.color]}'s next move` : `move ${step().number}`;
  return [
    html("p", { class: "faint" }, `${final ? "The vote on" : "Thinking of"} ${what}: ${visits} playouts${vote.split ? ", and split" : ""}.`),
    rows.length ? table(["Move", "Ballots", `${SIDES[vote.color]} wins`, "Lead", "Playouts"], rows) : html("p", {}, "The council finds the game over."),
  ];
}

/** @type {(shown: Council) => Element[]} */
function members({ members, vote }) {
  const seats = members.slice(0, MAX_NAMED).map(({ name, choice, weight, fault }) => {
    const place = vote.candidates.findIndex((it) => it.line[0][1] === choice?.point);
    const factor = weight === null || weight === 1 ? "" : ` ×${+weight.toFixed(1)}`;
    const chance = choice?.chance ?? null;
    return html("li", { class: place < 0 ? "" : `shade-${place % SHADES}`, title: fault ?? name },
      html("bdi", { class: "faint" }, name.replace(/^member /, "no. ") + factor),
      html("b", {}, choice ? pointName(choice.point) : fault ? "failed" : "…"),
      html("span", {}, chance === null ? "" : percent(chance)),
      html("i", { style: `width:${100 * (chance ?? 0)}%` }));
  });
  const more = members.length > MAX_NAMED ? [html("p", { class: "faint" }, `And ${members.length - MAX_NAMED} more members.`)] : [];
  return [html("ul", { "aria-label": "Each member's choice and chance of winning" }, ...seats), ...more];
}

/** @type {(shown: Council) => Element[]} */
function rules({ rules, rule }) {
  const moves = [...new Set(rules.map(([, point]) => point))];
  /** @type {(point: ?number) => string} */
  const names = (point) => rules.flatMap((it) => (it[1] === point ? it[0] + (it[0] === rule ? " (in force)" : "") : [])).join(", ");
  return [heading("What each rule would play"), ...moves.map((point) => html("p", {}, html("b", {}, pointName(point)), " ", html("span", { class: "faint" }, names(point))))];
}

/** @type {() => string} */
function silence() {
  if (isSecret()) return "The council keeps quiet while you try this move again.";
  if (step().tally) return `The ballots on this move: ${ballots(step())}.`;
  if (isPlaying()) return "The members' choices show here when the council votes.";
  return told.status.analysing ? "The council is looking at this position…" : "Turn Analysis on to hear the council.";
}

/** @type {() => void} */
function writeVote() {
  const shown = council();
  byId("vote").replaceChildren(...(shown ? candidates(shown) : [html("p", { class: "faint" }, silence())]));
  byId("members").replaceChildren(...(shown ? members(shown) : []));
  byId("rules").replaceChildren(...(shown ? rules(shown) : []));
}

/** @type {() => void} */
function writeSplits() {
  const voted = [...told.record.nodes.entries()].filter(([, it]) => it.tally);
  const hardest = voted.filter(([, it]) => dissent(it) > 0).sort((a, b) => dissent(b[1]) - dissent(a[1])).slice(0, MAX_SPLITS);
  const rows = hardest.map(([place, it]) => {
    const shares = (it.tally?.ballots ?? []).map(([, weight], rank) => html("i", { class: `shade-${rank % SHADES}`, style: `flex:${weight}` }));
    const others = (it.tally?.others ?? []).map(([rule, point]) => `${rule} ${pointName(point)}`).join(", ");
    return clickable(row([it.number, [html("span", { class: "shares" }, ...shares), ballots(it)], others]), () => go(place));
  });
  const summary = html("p", { class: "faint" }, `Its choice had under two thirds of the ballots in ${voted.filter(([, it]) => isSplit(it)).length} of ${voted.length} votes.`);
  byId("splits").replaceChildren(...(voted.length ? [heading("Where it split"), summary] : []), ...(rows.length ? [table(["Move", "Ballots", "Other rules"], rows)] : []));
}

// The rows are made anew several times a second, so a click could fall between two of them.
byId("vote").onpointerdown = ({ target }) => {
  const place = target instanceof Element && target.closest("[data-place]")?.getAttribute("data-place");
  if (place) pin(Number(place));
};
watch(() => [council(), step(), view.variation, told.status.analysing, isPlaying(), isSecret()], writeVote);
watch(() => [told.record], writeSplits);
