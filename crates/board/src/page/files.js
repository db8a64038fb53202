// @ts-check
// Records in and out: opening, pasting, dropping, saving, and the list of stored games.

/** @import {Listing} from "./types.js" */
import { byId, html } from "sodan/dom.js";
import { outcome } from "sodan/game.js";
import { SIDES } from "sodan/go.js";
import { send } from "sodan/link.js";
import { field, settle, show } from "sodan/setup.js";
import { ask, say } from "sodan/state.js";

const MAX_MEBIBYTES = 8;

const picker = /** @type {HTMLInputElement} */ (byId("file"));
/** @type {(error: Error) => void} */
const report = (error) => say(error.message);

/** @type {(record: Blob) => Promise<unknown>} The server reads the bytes, whatever their encoding. */
const open = (record) => (record.size > MAX_MEBIBYTES * 2 ** 20 ? Promise.reject(new Error(`A file may have ${MAX_MEBIBYTES} MiB.`)) : send(record));

/** @type {(skip: number) => Promise<void>} */
async function list(skip) {
  const { games, total, folder } = /** @type {Listing} */ (await ask("list", { skip }));
  const rows = games.map(({ name, time, game }) => {
    const title = game ? [html("bdi", {}, game.B || SIDES.B), " vs ", html("bdi", {}, game.W || SIDES.W)] : [name];
    const facts = game ? [`${game.size}×${game.size}`, `${game.moves} moves`, game.result && outcome(game.result)] : ["unreadable"];
    const element = html("button", { type: "button" }, html("b", {}, ...title), html("span", { class: "faint" }, [time, ...facts].filter(Boolean).join(" · ")));
    element.onclick = () => settle("games-dialog", ask("load", { name }));
    return element;
  });
  byId("stored").append(...rows);
  byId("folder").textContent = `They are SGF files in ${folder}`;
  byId("older").hidden = skip + games.length >= total;
}

/** @type {() => Promise<void>} */
async function save() {
  const { name, text } = /** @type {{name: string, text: string}} */ (await ask("export"));
  const href = URL.createObjectURL(new Blob([text], { type: "application/x-go-sgf" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

byId("open").onclick = () => show("open-dialog", (form) => open(new Blob([field(form, "text").value]))).reset();
picker.onchange = () => picker.files?.length && settle("open-dialog", open(picker.files[0]));
byId("save").onclick = () => save().catch(report);
byId("older").onclick = () => list(byId("stored").children.length).catch(report);
byId("list").onclick = () => {
  byId("stored").replaceChildren();
  list(0).then(() => show("games-dialog"), report);
};
addEventListener("paste", ({ target, clipboardData }) => {
  const text = clipboardData?.getData("text");
  if (text && !(target instanceof HTMLTextAreaElement || target instanceof HTMLInputElement)) open(new Blob([text])).catch(report);
});
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length || event.target === picker) return;
  event.preventDefault();
  open(event.dataTransfer.files[0]).catch(report);
});
