// What the server tells a page. `protocol.rs` has what a page can ask.

import type { Color, Ply, Point, Standing, Stones, Vote } from "sodan/go.js";

/** One node of the line that is shown. It has a move, or else the stones after it. */
export interface Step {
  id: number;
  /** The moves so far. */
  number: number;
  ply?: Ply;
  stones?: Stones;
  mover: Color;
  prisoners: Record<Color, number>;
  comment: string | null;
  marks: [number, string][];
  /** All that could follow its parent, itself included; none if it is the only one. */
  siblings: { id: number; move: [Color, Point] | null; length: number }[];
  standing: Standing | null;
  verdict: { mark: string | null; points: number; chance: number; text: string } | null;
  /** The vote on the move that led here: the adopted move first, then the rules that differ. */
  tally: { ballots: [Point, number][]; others: [string, Point][]; yours: [Point] | null } | null;
}

export interface GameRecord {
  game: number;
  size: number;
  komi: string;
  rules: "chinese" | "japanese" | "aga" | "tromp-taylor" | "ing";
  handicap: number;
  players: Record<Color, { name: string | null; rank: string | null }>;
  result: string | null;
  date: string | null;
  event: string | null;
  remarks: string[];
  nodes: Step[];
}

export interface Terms {
  color: Color;
  level: string;
  format: "alone" | "three-hirn" | { seat: number };
  times: { main: number; extra: number; periods: number } | null;
}

export interface Contest {
  terms: Terms;
  phase: "yours" | "theirs" | "counting" | "paused" | "over";
  /** The node that the game has reached, and who is to move there. */
  tip: number;
  mover: Color;
  /** Milliseconds, and the periods once they have begun. */
  clocks: Record<Color, [number, number]> | null;
  running: boolean;
  count: { dead: number[]; territory: Record<Color, number[]>; score: string } | null;
  hint: boolean;
  /** The person's, while the members still think. */
  ballot: [Point] | null;
}

/** What comes of the best move, and then of others. */
export type Solution = { text: string; line: Ply[] }[];

export interface Status {
  /** The stone whose life is asked about at the cursor, and the answer once there is one. */
  tsumego: { point: number; solution: Solution | null } | null;
  cursor: number;
  contest: Contest | null;
  analysing: boolean;
  /** The positions that a review has yet to do. */
  unreviewed: number | null;
  trouble: string | null;
  usual: { level: string; rules: string | null };
}

/** A vote on what to play at a node. */
export interface Council {
  node: number;
  final: boolean;
  vote: Vote;
  standing: Standing;
  ownership: string;
  visits: number;
  members: { name: string; choice: { point: Point; chance: number | null } | null; weight: number | null; fault: string | null }[];
  rule: string;
  rules: [string, Point][];
}

export interface News {
  record?: GameRecord;
  status?: Status;
  council?: Council | null;
  /** To the oldest command that has had none. */
  answer?: { value?: unknown; error?: string };
  refusal?: string;
}

export interface Listing {
  folder: string;
  total: number;
  games: { name: string; time: string; game: { B: string | null; W: string | null; size: number; moves: number; result: string | null } | null }[];
}
