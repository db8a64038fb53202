// @ts-check
// The review's panel: its progress, the mistakes, and trying them again.

/** @import {Step} from "./types.js" */
import { byId, html } from "sodan/dom.js";
import { SIDES, percent } from "sodan/go.js";
import { row, stone, table } from "sodan/parts.js";
import { change, go, isPlaying, isSecret, order, pointName, step, told, view, watch } from "sodan/state.js";

const progress = /** @type {HTMLProgressElement} */ (byId("progress"));

/** @type {(step: Step) => boolean} */
export const isMarked = (step) => Boolean(step.verdict?.mark);

/** @type {(text: string, action: () => void, label?: string) => Element} */
function button(text, action, label = text) {
  const element = html("button", { "aria-label": label }, text);
  element.onclick = action;
  return element;
}

/** @type {(place: number) => void} */
function retry(place) {
  const { nodes } = told.record;
  go(place - 1);
  change({ retry: { mistake: nodes[place].id, before: nodes[place - 1].id }, tool: "play" });
}

/** @type {(step: Step) => string} A verdict's own text names the answer. */
function attempt({ verdict }) {
  if (!verdict) return "Measuring that move…";
  return verdict.mark ? `Not yet: that loses ${verdict.points.toFixed(1)} points and ${percent(verdict.chance)} of win rate.` : `Good. ${verdict.text}`;
}

/** @type {() => void} */
function writeRetry() {
  const tried = view.retry;
  const isAttempt = tried && told.record.nodes[view.place - 1]?.id === tried.before;
  if (!tried || !(isSecret() || isAttempt)) return byId("retry").replaceChildren();
  /** @type {(node: number, retry: typeof view.retry) => () => void} */
  const visit = (node, retry) => () => {
    order("go", { node });
    change({ retry });
  };
  const reveal = () => {
    order("analyse", { on: true });
    visit(tried.before, null)();
  };
  const text = isAttempt ? attempt(step()) : `Find a better move for ${SIDES[step().mover]}.`;
  const again = isAttempt ? [button("Try another", visit(tried.before, tried))] : [];
  byId("retry").replaceChildren(html("p", { role: "status" }, html("b", {}, text)), html("nav", {}, ...again, button("Show the answer", reveal), button("Back to the game's move", visit(tried.mistake, null))));
}

/** @type {() => void} */
function writeMistakes() {
  const { nodes } = told.record;
  const rows = nodes.flatMap(({ ply, verdict, number }, place) => {
    if (!ply || !verdict?.mark) return [];
    const move = button(`${number} ${pointName(ply[1])}`, () => go(place), `Go to move ${number}`);
    const again = button("Try again", () => retry(place), `Try move ${number} again`);
    return row([[stone(ply[0]), move], html("span", { class: verdict.mark }, verdict.mark), verdict.points.toFixed(1), percent(verdict.chance), again]);
  });
  const [judged, moves] = [nodes.filter((it) => it.verdict).length, nodes.filter((it) => it.ply).length];
  const summary = isPlaying() ? "Choose Study to review a game that is still going on." : `${judged} of ${moves} moves are measured${judged && !rows.length ? ", and none is a mistake" : ""}.`;
  byId("mistakes").replaceChildren(html("p", { class: "faint" }, summary), ...(rows.length && !isPlaying() ? [table(["Move", "", "Points lost", "Win rate lost", ""], rows)] : []));
}

/** @type {() => void} */
function writeProgress() {
  const left = isPlaying() ? null : told.status.unreviewed;
  byId("start-review").textContent = left ? "Stop the review" : "Review this line";
  byId("start-review").hidden = isPlaying();
  Object.assign(progress, { hidden: !left, max: told.record.nodes.length, value: told.record.nodes.length - (left ?? 0) });
}

byId("start-review").onclick = () => order("review", { on: !told.status.unreviewed });
watch(() => [told.record.game, JSON.stringify(told.record.nodes.map((it) => it.verdict && it.id)), isPlaying()], writeMistakes);
watch(() => [view.retry, step().id, step().verdict?.text], writeRetry);
watch(() => [told.status], writeProgress);
