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
/** Whose comment the box has. */
let commented = { game: -1, node: -1 };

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
  for (const id of ["conditions", "promote"]) byId(id).hidden = Boolean(told.status.contest);
  for (const id of ["delete", "promote"]) byId(id).toggleAttribute("disabled", view.place === 0);
  for (const tool of byId("tools").querySelectorAll("[data-tool]")) tool.ariaPressed = String(tool.getAttribute("data-tool") === view.tool);
}

/** @type {() => void} */
function sendComment() {
  clearTimeout(typingTimer);
  if (!draft || view.lost) return;
  sending++;
  ask("comment", draft).catch((error) => say(error.message)).finally(() => sending--).then(writeComment);
  draft = null;
}

/** @type {() => void} The box stays with its node while it is typed in, and what is typed is newer than what the server has. */
function writeComment() {
  const { game, nodes } = told.record;
  const held = game === commented.game && (draft || document.activeElement === comment);
  const node = (held && nodes.find((it) => it.id === commented.node)) || step();
  const isOther = game !== commented.game || node.id !== commented.node;
  if (isOther) sendComment();
  const text = node.comment ?? "";
  if ((isOther || !(draft || sending)) && comment.value.trim() !== text.trim()) comment.value = text;
  [commented, comment.readOnly] = [{ game, node: node.id }, Boolean(view.lost)];
}

comment.oninput = () => {
  draft = { ...commented, text: comment.value };
  clearTimeout(typingTimer);
  typingTimer = setTimeout(sendComment, TYPING_MILLISECONDS);
};
comment.onblur = () => {
  sendComment();
  writeComment();
};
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
byId("delete").onclick = () => confirm("Delete this move, with all moves and variations after it?", "delete", { node: step().id });
watch(() => [told.record, view.place, view.panel, view.tool, isPlaying()], writeTree);
watch(() => [view.lost], sendComment);
watch(() => [step(), view.lost], writeComment);
