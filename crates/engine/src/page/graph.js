// The graph of Black's win rate and lead, with the marked moves and the split votes.

/** @import {GameNode} from "sodan/go.js" */
import { filled, svg } from "sodan/dom.js";
import { percent } from "sodan/go.js";

const FRAME = { left: 36, right: 44, top: 10, bottom: 138 };

/**
 * Gives the means to draw a game's graph, which starts at the position after `from` moves.
 * @param {SVGElement} element
 * @param {GameNode[]} nodes
 * @param {[number, number]} [span] The first and last position, if not those of the assessed ones.
 */
export function createGraph(element, nodes, span) {
  /** The positions that were assessed, by the moves that lead to them. */
  const assessed = [...nodes.keys()].filter((move) => nodes[move].standing);
  const [from, to] = span ?? [assessed[0], assessed.at(-1)];
  const cursor = svg("line", { class: "cursor", y1: FRAME.top, y2: FRAME.bottom + 12 });

  /** @type {() => number} Pixels from one move to the next. */
  const graphPitch = () =>
    Math.max(1, element.getBoundingClientRect().width - FRAME.left - FRAME.right) / Math.max(1, to - from);

  /** @type {(event: MouseEvent) => number} */
  function moveUnder(event) {
    const move = (event.clientX - element.getBoundingClientRect().left - FRAME.left) / graphPitch();
    return Math.max(from, Math.min(to, from + Math.round(move)));
  }

  /** @type {(move: number) => void} */
  function moveCursor(move) {
    const x = FRAME.left + (move - from) * graphPitch();
    filled(cursor, { x1: x, x2: x, opacity: span || nodes[move].standing ? 1 : 0 }, []);
  }

  /** @type {() => void} */
  function draw() {
    const pitch = graphPitch();
    const x = (move) => FRAME.left + (move - from) * pitch;
    const y = (share) => FRAME.bottom - share * (FRAME.bottom - FRAME.top);
    const right = x(Math.max(from + 1, to));
    const reach = 10 * Math.ceil(Math.max(10, ...assessed.map((move) => Math.abs(nodes[move].standing.lead))) / 10);
    const curve = (share) => assessed.map((move) => `${x(move)},${y(share(nodes[move].standing))}`).join(" ");
    const chances = curve((standing) => standing.chance);
    const parts = [];
    for (const [share, lead] of [[0, `W+${reach}`], [0.5, "0"], [1, `B+${reach}`]]) {
      parts.push(
        svg("line", { class: share === 0.5 ? "even" : "rule", x1: x(from), x2: right, y1: y(share), y2: y(share) }),
        svg("text", { x: x(from) - 4, y: y(share) + 4, "text-anchor": "end" }, percent(share)),
        svg("text", { x: right + 4, y: y(share) + 4 }, lead),
      );
    }
    const every = [1, 2, 5, 10, 20, 50, 100, 200].find((moves) => moves * pitch >= 40) ?? 500;
    for (let move = every * Math.ceil(from / every); move <= to; move += every) {
      parts.push(svg("text", { x: x(move), y: FRAME.bottom + 27, "text-anchor": "middle" }, move));
    }
    parts.push(
      svg("polygon", { class: "area", points: `${x(assessed[0] ?? 0)},${y(0.5)} ${chances} ${x(assessed.at(-1) ?? 0)},${y(0.5)}` }),
      svg("polyline", { class: "lead", points: curve((standing) => 0.5 + standing.lead / reach / 2) }),
      svg("polyline", { class: "chance", points: chances }),
      cursor,
    );
    nodes.forEach(({ vote, verdict, standing }, move) => {
      const tick = { class: "split", x1: x(move), x2: x(move), y1: FRAME.bottom + 5, y2: FRAME.bottom + 12 };
      if (vote?.split && standing) parts.push(svg("line", tick));
      if (verdict?.mark && standing) parts.push(svg("circle", { class: verdict.mark, cx: x(move), cy: y(standing.chance), r: 4 }));
    });
    element.replaceChildren(...parts);
  }

  return { from, draw, moveCursor, moveUnder };
}
