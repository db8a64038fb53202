// @ts-check
// The panel of moves: the variations around the cursor, the comment, and the tools that edit the record.

/** @import {Step} from "./types.js" */
import { byId, html } from "sodan/dom.js";
import { SIDES } from "sodan/go.js";
import { confirm } from "sodan/setup.js";
import { ask, change, go, isPlaying, order, pointName, say, step, told, view, watch } from "sodan/state.js";

/** The moves that are shown on either side of the cursor. */
const REACH = 20;
const TYPING_MILLISECONDS = 400;

const comment = /** @type {HTMLTextAreaElement} */ (byId("comment"));
/** @type {?{game: number, node: number, text: string}} What has been typed, and not yet been sent. */
let draft = null;
let [typingTimer, sending] = [0, 0];

/** @type {(by: number) => void} Goes to the next variation at the latest fork, or to the one before. */
export function branch(by) {
  const fork = told.record.nodes.slice(0, view.place + 1).findLast((it) => it.siblings.length);
  const other = fork?.siblings[fork.siblings.findIndex((it) => it.id === fork.id) + by];
  if (other) order("go", { node: other.id });
}

/** @type {(node: Step, place: number) => Element} A move of the line, above the others that could have been played. */
function column({ id, ply, number, siblings, verdict, comment }, place) {
  const name = ply ? `Move ${number}, ${SIDES[ply[0]]} ${pointName(ply[1])}` : place ? "Set-up" : "Start";
  const kind = `node ${ply?.[0] ?? ""} ${isPlaying() ? "" : (verdict?.mark ?? "")} ${comment ? "commented" : ""}`;
  const own = html("button", { class: kind, "aria-label": name, title: name, "aria-current": place === view.place, "data-node": id, tabindex: -1 }, ply ? number : "◇");
  const others = siblings.filter((it) => it.id !== id && !isPlaying()).map(({ id, move, length }) => {
    const title = `Variation ${move ? pointName(move[1]) : "with set-up stones"}, ${length} long`;
    return html("button", { class: `node other ${move?.[0] ?? ""}`, "aria-label": title, title, "data-node": id, tabindex: -1 }, move ? pointName(move[1]) : "◇");
  });
  return html("div", {}, own, ...others);
}

/** @type {() => void} */
function writeTree() {
  const [tree, first] = [byId("tree"), Math.max(0, view.place - REACH)];
  if (view.panel !== "moves") return;
  // A hidden panel cannot be scrolled.
  byId("moves").hidden = false;
  tree.replaceChildren(...told.record.nodes.slice(first, view.place + REACH + 1).map((it, index) => column(it, first + index)));
  const current = /** @type {HTMLElement} */ (tree.children[view.place - first]);
  tree.scrollLeft = current.offsetLeft - tree.clientWidth / 2;
  byId("editing").hidden = isPlaying();
  byId("conditions").hidden = Boolean(told.status.contest);
  for (const id of ["delete", "promote"]) byId(id).toggleAttribute("disabled", view.place === 0);
  for (const tool of byId("tools").querySelectorAll("[data-tool]")) tool.ariaPressed = String(tool.getAttribute("data-tool") === view.tool);
}

/** @type {() => void} */
function sendComment() {
  clearTimeout(typingTimer);
  if (!draft || view.lost) return;
  sending++;
  ask("comment", draft).catch((error) => say(error.message)).finally(() => sending--);
  draft = null;
}

let commented = -1;
/** @type {() => void} What is being typed is newer than what the server has. */
function writeComment() {
  const isSameNode = commented === step().id;
  if (!isSameNode || draft?.game !== told.record.game) sendComment();
  if (!isSameNode || !(draft || sending || document.activeElement === comment)) comment.value = step().comment ?? "";
  commented = step().id;
}

comment.oninput = () => {
  draft = { game: told.record.game, node: commented, text: comment.value };
  clearTimeout(typingTimer);
  typingTimer = setTimeout(sendComment, TYPING_MILLISECONDS);
};
comment.onblur = sendComment;
addEventListener("pagehide", sendComment);
byId("tree").onpointerdown = ({ target }) => {
  const node = target instanceof HTMLElement ? target.dataset.node : undefined;
  const place = told.record.nodes.findIndex((it) => String(it.id) === node);
  if (place >= 0) go(place);
  else if (node) order("go", { node: Number(node) });
};
byId("tools").onclick = ({ target }) => {
  const tool = target instanceof HTMLElement && target.dataset.tool;
  if (tool) change({ tool: /** @type {typeof view.tool} */ (tool) });
};
byId("swap").onclick = () => order("set-mover", { color: step().mover === "B" ? "W" : "B" });
byId("promote").onclick = () => order("promote", { node: step().id });
byId("delete").onclick = () => {
  const [node, game] = [step().id, told.record.game];
  confirm("Delete this move, with all moves and variations after it?", () => ask("delete", { node, game }));
};
watch(() => [told.record, view.place, view.panel, view.tool, isPlaying()], writeTree);
watch(() => [step()], writeComment);
watch(() => [view.lost], sendComment);
