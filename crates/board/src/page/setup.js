// @ts-check
// The dialogs: how all of them work, and those that set a game up.

/** @import {Terms} from "./types.js" */
import { byId } from "sodan/dom.js";
import { ask, told } from "sodan/state.js";

/** @type {(id: string) => HTMLFormElement} */
export const formOf = (id) => byId(id).getElementsByTagName("form")[0];
/** @type {(form: HTMLFormElement, name: string) => HTMLInputElement} */
export const field = (form, name) => /** @type {HTMLInputElement} */ (form.elements.namedItem(name));

/** @type {(id: string, done: Promise<unknown>) => void} Closes the dialog, or shows in it why not. */
export function settle(id, done) {
  const dialog = /** @type {HTMLDialogElement} */ (byId(id));
  done.then(() => dialog.close(), (error) => (dialog.getElementsByClassName("refusal")[0].textContent = error.message));
}

/** @type {(id: string, submit?: (form: HTMLFormElement) => Promise<unknown>) => HTMLFormElement} */
export function show(id, submit) {
  const [dialog, form] = [/** @type {HTMLDialogElement} */ (byId(id)), formOf(id)];
  form.onsubmit = (event) => {
    event.preventDefault();
    if (submit) settle(id, submit(form));
  };
  /** @type {HTMLElement} */ (form.getElementsByClassName("close")[0]).onclick = () => dialog.close();
  form.getElementsByClassName("refusal")[0].replaceChildren();
  dialog.showModal();
  return form;
}

/** @type {(question: string, command: string, fields?: {node: number}) => void} It is about the game shown now. */
export function confirm(question, command, fields) {
  const { game } = told.record;
  byId("question").textContent = question;
  show("confirm-dialog", () => ask(command, { game, ...fields }));
}

/** @type {(form: HTMLFormElement) => ?Terms} */
function terms(form) {
  const [format, color, level, clock] = ["format", "color", "level", "clock"].map((name) => field(form, name).value);
  const [weight, minutes, extra, periods] = ["weight", "minutes", "extra", "periods"].map((name) => field(form, name).valueAsNumber);
  if (format === "study") return null;
  return {
    color: color === "B" || (color === "any" && Math.random() < 0.5) ? "B" : "W",
    level,
    format: format === "alone" || format === "three-hirn" ? format : { seat: weight },
    times: clock === "none" ? null : { main: 60 * minutes, extra: clock === "absolute" ? 0 : extra, periods: clock === "byo-yomi" ? periods : 0 },
  };
}

/** @type {(form: HTMLFormElement) => Promise<unknown>} */
function startGame(form) {
  const [size, komi, rules, handicap] = ["size", "komi", "rules", "handicap"].map((name) => field(form, name).value);
  return ask("new", { start: field(form, "here").checked ? null : { size, komi, rules, handicap: Number(handicap) }, terms: terms(form) });
}

/** @type {(form: HTMLFormElement) => void} Leaves only the fields that would do something. */
function tidy(form) {
  const [format, clock, isNew] = [field(form, "format").value, field(form, "clock").value, !field(form, "here").checked];
  const [isGame, isTimed] = [format !== "study", format !== "study" && clock !== "none"];
  const counts = {
    size: isNew, handicap: isNew, rules: isNew, komi: isNew, color: isGame, level: isGame, clock: isGame, weight: format === "seat",
    minutes: isTimed, extra: isTimed && clock !== "absolute", periods: isTimed && clock === "byo-yomi",
  };
  for (const [name, isCounted] of Object.entries(counts)) {
    field(form, name).disabled = !isCounted;
    field(form, name).parentElement?.toggleAttribute("hidden", !isCounted);
  }
}

let isFirst = true;
/** @type {() => void} It starts from the options and the game on the board, and then keeps what was last chosen. */
export function newGame() {
  const form = show("new-dialog", startGame);
  const [{ size, komi, rules, handicap }, { contest, usual }] = [told.record, told.status];
  const last = contest ? { komi, rules, level: contest.terms.level, handicap: handicap <= 9 ? handicap : 0 } : {};
  const given = { ...(usual.level !== "10" && { level: usual.level }), ...(usual.rules && usual.rules !== last.rules && { rules: usual.rules, komi: usual.rules === "japanese" ? 6.5 : 7.5, handicap: 0 }) };
  if (isFirst) for (const [name, value] of Object.entries({ size, level: usual.level, ...last, ...given })) field(form, name).value = String(value);
  [isFirst, field(form, "here").checked] = [false, false];
  form.onchange = ({ target }) => {
    const [handicap, rules] = [field(form, "handicap"), field(form, "rules")];
    if (target === handicap || target === rules) field(form, "komi").value = handicap.value !== "0" ? "0.5" : rules.value === "japanese" ? "6.5" : "7.5";
    tidy(form);
  };
  tidy(form);
}

byId("conditions").onclick = () => {
  const { game } = told.record;
  const form = show("conditions-dialog", (form) => ask("set-conditions", { game, komi: field(form, "komi").value, rules: field(form, "rules").value }));
  [field(form, "komi").value, field(form, "rules").value] = [told.record.komi, told.record.rules];
};
