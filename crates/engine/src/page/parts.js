// Small parts of a page: stones in text, and tables.

/** @import {Color} from "sodan/go.js" */
import { filled, html } from "sodan/dom.js";
import { SIDES } from "sodan/go.js";

/** @type {(color: Color) => Element} */
export const stone = (color) => html("span", { class: `stone ${color}`, role: "img", "aria-label": SIDES[color] });
/** @type {(cells: (Node | string | number | (Node | string)[])[]) => Element} */
export const row = (cells) => html("tr", {}, ...cells.map((cell) => html("td", {}, ...[cell].flat())));
/** @type {(heads: string[], rows: Element[]) => Element} */
export const table = (heads, rows) => html("table", {}, html("tr", {}, ...heads.map((head) => html("th", {}, head))), ...rows);

/** @type {(element: Element, action: () => void) => Element} */
export function clickable(element, action) {
  element.onclick = action;
  element.onkeydown = (event) => event.key === "Enter" && action();
  return filled(element, { tabindex: 0 }, []);
}
