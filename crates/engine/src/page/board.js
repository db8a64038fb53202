// A board: its grid, the stones, and what the council says on top of them.

/** @import {Ply, Stones, Vote} from "sodan/go.js" */
import { filled, svg } from "sodan/dom.js";
import { COLUMNS, SIDES, after, nameOf } from "sodan/go.js";

/** The distance between two lines, in the board's own units. */
const STEP = 100;

/**
 * Draws an empty board, and gives the means to draw on it. A `target` is a point that takes the pointer,
 * once it is put among the `targets`. The `overlay` lies on the position, for a page's own discs and labels.
 * @param {SVGElement} element
 * @param {number} size
 */
export function createBoard(element, size) {
  /** @type {(point: number) => {cx: number, cy: number}} */
  const centre = (point) => ({ cx: STEP * (point % size), cy: STEP * (size - 1 - Math.floor(point / size)) });
  /** @type {(point: number, r: number, kind: string) => Element} */
  const disc = (point, r, kind) => svg("circle", { ...centre(point), r, class: kind });
  /** @type {(point: number, text: string | number, kind?: string) => Element} */
  const label = (point, text, kind = "") => svg("text", { x: centre(point).cx, y: centre(point).cy, class: kind }, text);
  /** The targets lie in a layer of their own, so that they stay under the pointer while a variation shows. */
  const layers = { position: svg("g"), overlay: svg("g", { class: "overlay" }), targets: svg("g") };

  /** @type {() => number[]} */
  function starPoints() {
    const edge = size < 12 ? 2 : 3;
    const [far, middle] = [size - 1 - edge, (size - 1) / 2];
    const lines = size < 8 ? [] : size > 13 && size % 2 ? [edge, middle, far] : [edge, far];
    const stars = lines.flatMap((row) => lines.map((column) => row * size + column));
    return size % 2 && size > 3 ? [...new Set([...stars, middle * size + middle])] : stars;
  }

  /** @type {() => void} */
  function drawGrid() {
    const [end, type] = [STEP * (size - 1), 12 + 1.6 * size];
    const [away, margin] = [54 + 0.7 * type, 58 + 1.5 * type];
    const gradient = (id, light, dark) =>
      svg("radialGradient", { id, cx: 0.36, cy: 0.3, r: 0.75 },
        svg("stop", { "stop-color": light }), svg("stop", { offset: 1, "stop-color": dark }));
    const coordinate = (x, y, text) => svg("text", { x, y, class: "coordinate", style: `font-size:${type}px` }, text);
    const lines = [...Array(size).keys()];
    element.replaceChildren();
    filled(element, { viewBox: `${-margin} ${-margin} ${end + 2 * margin} ${end + 2 * margin}` }, [
      svg("defs", {}, gradient("black", "#585c63", "#08090b"), gradient("white", "#fff", "#d3d0c8")),
      svg("path", { class: "grid", d: lines.map((i) => `M0 ${STEP * i}H${end}M${STEP * i} 0V${end}`).join("") }),
      ...starPoints().map((point) => disc(point, 5 + size / 4, "star")),
      ...[-away, end + away].flatMap((side) =>
        lines.flatMap((i) => [coordinate(STEP * i, side, COLUMNS[i]), coordinate(side, STEP * i, size - i)])),
      layers.position,
      layers.overlay,
      layers.targets,
    ]);
  }

  /** @type {(stones: Stones) => Element[]} */
  function drawStones(stones) {
    const points = [...stones.keys()].filter((point) => stones[point]);
    return [
      svg("g", { transform: "translate(3 5)" }, ...points.map((point) => disc(point, 48, "shadow"))),
      ...points.map((point) =>
        filled(disc(point, 48, SIDES[stones[point]].toLowerCase()), { "data-point": nameOf(point, size) }, [])),
    ];
  }

  /** @type {(letters: string, stones: Stones) => Element[]} A larger square is a surer owner. */
  function drawOwnership(letters, stones) {
    return [...letters].flatMap((letter, point) => {
      const share = (letter.charCodeAt(0) - "k".charCodeAt(0)) / 10;
      const [owner, width] = [share > 0 ? "B" : "W", 56 * Math.abs(share)];
      if (Math.abs(share) < 0.2 || stones[point] === owner) return [];
      const { cx, cy } = centre(point);
      return svg("rect", { x: cx - width / 2, y: cy - width / 2, width, height: width, opacity: 0.8, class: `owner-${owner}` });
    });
  }

  /** @type {(before: Stones, line: Ply[]) => void} Plays a line, and numbers its stones. */
  function drawVariation(before, line) {
    const stones = after(before, line);
    const numbers = new Map(line.map(([, point], index) => [point, index + 1]));
    const standing = [...numbers].filter(([point]) => stones[point]);
    layers.position.replaceChildren(
      ...drawStones(stones),
      ...standing.map(([point, number]) => label(point, number, `number on-${stones[point]}`)),
    );
  }

  /** @type {(stones: Stones, marks: {ply?: ?Ply, mark?: ?string, vote?: ?Vote, ownership?: ?string}) => void} */
  function drawPosition(stones, { ply, mark, vote, ownership }) {
    const parts = drawStones(stones);
    if (ownership) parts.push(...drawOwnership(ownership, stones));
    const [color, played] = ply ?? [null, null];
    if (played !== null) {
      parts.push(disc(played, 31, `last on-${color}`));
      if (mark) parts.push(disc(played, 51, `halo ${mark}`));
    }
    for (const { voters, line: [[, point]] } of vote?.candidates ?? []) {
      if (point === null) continue;
      const [kind, count] = [point === vote.choice ? "candidate adopted" : "candidate", voters.length || ""];
      const marker = svg("g", { class: kind }, disc(point, count ? 40 : 18, ""), label(point, count));
      parts.push(point === played ? label(point, count, `on-${color}`) : marker);
    }
    layers.position.replaceChildren(...parts);
  }

  /** @type {(point: number) => Element} */
  const target = (point) => disc(point, 48, "target");

  /** @type {(event: MouseEvent) => ?number} The point under the pointer. */
  function pointAt({ clientX, clientY }) {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(element.getScreenCTM().inverse());
    const [column, row] = [Math.round(x / STEP), size - 1 - Math.round(y / STEP)];
    return Math.min(column, row) < 0 || Math.max(column, row) >= size ? null : row * size + column;
  }

  drawGrid();
  return { size, drawPosition, drawVariation, disc, label, pointAt, target, overlay: layers.overlay, targets: layers.targets };
}
