// @ts-check
// The panel of life and death: the fate of the group that was chosen, and why other moves fail.

import { byId, html } from "sodan/dom.js";
import { change, isPlaying, order, pointName, step, told, view, watch } from "sodan/state.js";

/** @type {() => import("./types.js").Status["tsumego"]} */
const tsumego = () => (told.status.cursor === step().id ? told.status.tsumego : null);

/** @type {(outcome: import("./types.js").Solution[0]) => Element} */
function answer({ text, line }) {
  const isShown = JSON.stringify(view.line?.plies) === JSON.stringify(line);
  const show = html("button", { "aria-pressed": isShown }, "Show");
  show.onclick = () => change({ line: isShown ? null : { node: step().id, plies: line } });
  return html("p", {}, text, " ", ...(line.length ? [show] : []));
}

/** @type {() => void} */
function write() {
  const asked = tsumego();
  const waiting = asked ? `Reading the group at ${pointName(asked.point)}…` : "Choose a group on the board. Then play on to see why a move fails.";
  const hint = html("p", { class: "faint" }, isPlaying() ? "Choose Study to ask about a group." : waiting);
  byId("fates").replaceChildren(...(asked?.solution?.map(answer) ?? [hint]));
}

watch(() => [JSON.stringify(tsumego()), view.line, isPlaying()], write);
watch(() => [view.panel], () => {
  if (view.panel !== "life" && told.status.tsumego) order("solve", { point: null });
});
