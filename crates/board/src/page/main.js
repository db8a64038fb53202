// @ts-check
// The buttons, the keys and the tabs.

import { isSplit, pin } from "sodan/council.js";
import { byId } from "sodan/dom.js";
import "sodan/files.js";
import "sodan/goban.js";
import "sodan/life.js";
import { branch } from "sodan/moves.js";
import { confirm, newGame } from "sodan/setup.js";
import { change, go, isPlaying, order, play, seek, start, told, view, watch } from "sodan/state.js";
import { isMarked } from "sodan/verdicts.js";

const PANELS = ["council", "moves", "review", "life"];

/** @type {Record<string, () => void>} By the button's id. */
const BUTTONS = {
  first: () => go(0),
  back: () => go(view.place - 1),
  forward: () => go(view.place + 1),
  last: () => go(Infinity),
  "show-ballots": () => change({ ballots: !view.ballots }),
  "show-ownership": () => change({ ownership: !view.ownership }),
  analyse: () => order("analyse", { on: !told.status.analysing }),
  "new-game": newGame,
  again: newGame,
  pass: () => play(null),
  undo: () => order("undo"),
  hint: () => order("hint"),
  resign: () => confirm("Resign this game?", "resign"),
  "play-on": () => order("play-on"),
  accept: () => order("accept-count"),
  pause: () => order("pause"),
  resume: () => order("resume"),
};

/** @type {(id: string) => () => void} A key does nothing while its button is not offered. */
const press = (id) => () => byId(id).hidden || byId(id).click();

/** @type {Record<string, (shift: boolean) => void>} */
const KEYS = {
  arrowleft: (shift) => go(view.place - (shift ? 10 : 1)),
  arrowright: (shift) => go(view.place + (shift ? 10 : 1)),
  arrowup: () => branch(-1),
  arrowdown: () => branch(1),
  home: BUTTONS.first,
  end: BUTTONS.last,
  escape: () => pin(-1),
  m: (shift) => seek(isMarked, shift),
  s: (shift) => seek(isSplit, shift),
  a: press("analyse"),
  b: press("show-ballots"),
  h: press("hint"),
  n: newGame,
  o: press("show-ownership"),
  p: press("pass"),
  u: press("undo"),
};
for (let place = 0; place < 9; place++) KEYS[place + 1] = () => pin(place);

for (const [id, action] of Object.entries(BUTTONS)) byId(id).onclick = () => told.record && action();
for (const panel of PANELS) byId(`tab-${panel}`).onclick = () => change({ panel });
addEventListener("keydown", (event) => {
  const action = KEYS[event.key.toLowerCase()];
  const isTyping = event.target instanceof Element && event.target.closest("dialog[open], textarea");
  if (!action || isTyping || !told.record || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  action(event.shiftKey);
});

watch(() => [told.record, told.status, view.place, view.ballots, view.ownership, view.panel], () => {
  const pressed = { "show-ballots": view.ballots, "show-ownership": view.ownership, analyse: told.status.analysing && !isPlaying() };
  const [atStart, atEnd] = [view.place === 0, view.place === told.record.nodes.length - 1];
  const disabled = { first: atStart, back: atStart, forward: atEnd, last: atEnd, analyse: isPlaying() };
  for (const [id, isPressed] of Object.entries(pressed)) byId(id).ariaPressed = String(isPressed);
  for (const [id, isDisabled] of Object.entries(disabled)) byId(id).toggleAttribute("disabled", isDisabled);
  for (const panel of PANELS) [byId(panel).hidden, byId(`tab-${panel}`).ariaSelected] = [panel !== view.panel, String(panel === view.panel)];
});
start();
