import * as Plot from "@observablehq/plot";
import type { NodeEvent, SplitKind } from "../native/core/node.js";
import { PALETTE } from "./svg.js";
import type { Answer } from "../solve/answer.js";
import { shortNumber, withKey, type KeyEntry, type Page } from "./key.js";

/** More nodes than this cannot be told apart on a page. */
export const MAX_TREE_NODES = 2000;

const MARGINS = { marginTop: 12, marginRight: 20, marginBottom: 12, marginLeft: 48 };
const [LEAF_WIDTH, MOST_WIDTH] = [22, 620];
const [LEVEL_HEIGHT, MOST_HEIGHT] = [40, 420];

interface Kind {
  readonly text: string;
  readonly colour: string;
  readonly symbol: Plot.SymbolName;
}

const SPLITS: Readonly<Record<SplitKind, Kind>> = {
  index: { text: "index split", colour: PALETTE[0], symbol: "circle" },
  space: { text: "space split", colour: PALETTE[4], symbol: "square" },
  integer: { text: "integer split", colour: PALETTE[3], symbol: "diamond" },
};

const PRUNES: Readonly<Record<string, Kind>> = {
  infeasible: { text: "pruned: infeasible", colour: PALETTE[1], symbol: "times" },
  bound: { text: "pruned: by bound", colour: "#666666", symbol: "triangle2" },
  emptyIndexSet: { text: "pruned: no index left", colour: PALETTE[3], symbol: "plus" },
  positiveSign: { text: "pruned: positive on the cell", colour: PALETTE[5], symbol: "square2" },
  negativeSign: { text: "pruned: negative on the cell", colour: PALETTE[6], symbol: "diamond2" },
  solved: { text: "solution", colour: PALETTE[2], symbol: "star" },
};
const OTHER_PRUNE: Kind = { text: "closed otherwise", colour: PALETTE[6], symbol: "asterisk" };
const FILLED = new Set([...Object.values(SPLITS), PRUNES.solved]);

interface PlacedNode {
  readonly kind: Kind;
  readonly parent?: PlacedNode;
  readonly depth: number;
  /** In leaves from the left. */
  across: number;
}

/** Leaves stand side by side in the order of the search, and a parent above the middle of its children. */
export function layOut(events: readonly NodeEvent[]): PlacedNode[] {
  const byId = new Map<number | undefined, PlacedNode>();
  const children = new Map<PlacedNode | undefined, PlacedNode[]>([[undefined, []]]);
  const nodes = events.map(({ id, parent: parentId, split, pruned = "" }) => {
    const parent = byId.get(parentId);
    const kind = split ? SPLITS[split] : (PRUNES[pruned] ?? OTHER_PRUNE);
    const node = { kind, parent, depth: parent ? parent.depth + 1 : 0, across: 0 };
    byId.set(id, node);
    children.set(node, []).get(parent)!.push(node);
    return node;
  });
  let leaves = 0;
  const place = (node: PlacedNode): void => {
    const below = children.get(node)!;
    below.forEach(place);
    node.across =
      below.length === 0 ? leaves++ : (below[0].across + below[below.length - 1].across) / 2;
  };
  children.get(undefined)!.forEach(place);
  return nodes;
}

function dotOf(kind: Kind, radius: number): Plot.DotOptions {
  const { symbol, colour } = kind;
  if (FILLED.has(kind))
    return {
      symbol,
      r: kind === PRUNES.solved ? Math.max(4.5, 1.25 * radius) : radius,
      fill: colour,
    };
  return { symbol, r: radius, stroke: colour, fill: "white", strokeWidth: radius / 3 };
}

/** `events` may be only the first of the search's `total`. */
export function treeSvg(
  page: Page,
  events: readonly NodeEvent[],
  total: number,
  answer: Answer,
): string {
  const nodes = layOut(events);
  const lastLeaf = Math.max(0, ...nodes.map(({ across }) => across));
  const deepest = Math.max(0, ...nodes.map(({ depth }) => depth));
  const inner = Math.min(MOST_WIDTH, Math.max(4, lastLeaf + 1) * LEAF_WIDTH);
  const radius = Math.max(1.5, Math.min(4, (0.42 * inner) / (lastLeaf + 1)));
  const kinds = [...Object.values(SPLITS), ...Object.values(PRUNES), OTHER_PRUNE]
    .map((kind) => ({ kind, members: nodes.filter((node) => node.kind === kind) }))
    .filter(({ members }) => members.length > 0);

  const edges = Plot.link(
    nodes.filter(({ parent }) => parent),
    {
      x1: ({ parent }) => parent.across,
      y1: ({ parent }) => parent.depth,
      x2: "across",
      y2: "depth",
      stroke: ({ parent }) => parent.kind.colour,
      strokeOpacity: 0.5,
      strokeWidth: radius / 4,
    },
  );
  const dots = kinds.map(({ kind, members }) =>
    Plot.dot(members, { x: "across", y: "depth", ...dotOf(kind, radius) }),
  );
  const width = inner + MARGINS.marginLeft + MARGINS.marginRight;
  const height =
    Math.min(MOST_HEIGHT, (deepest + 1) * LEVEL_HEIGHT) + MARGINS.marginTop + MARGINS.marginBottom;
  const stride = Math.ceil((deepest + 1) / 16);
  const ticks = Array.from({ length: Math.floor(deepest / stride) + 1 }, (_, k) => k * stride);
  const options = {
    width,
    height,
    ...MARGINS,
    x: { domain: [-0.5, lastLeaf + 0.5], axis: null, insetLeft: 10 },
    y: {
      domain: [deepest + 0.25, -0.25],
      ticks,
      tickFormat: "d",
      tickSize: 0,
      grid: true,
      label: "depth",
      labelOffset: MARGINS.marginLeft - 10,
      labelAnchor: "center",
      labelArrow: "none",
    },
    color: { type: "identity" },
    marks: [edges, dots],
  } satisfies Plot.PlotOptions;

  const entries = kinds.map(({ kind, members }): KeyEntry => ({
    text: `${kind.text} (${members.length})`,
    dot: dotOf(kind, 4),
  }));
  return withKey(page, options, entries, remarksOn(events.length, total, answer));
}

function remarksOn(shown: number, total: number, { status, objective }: Answer): string[] {
  const [first, all] = [shown, total].map((count) => count.toLocaleString("en-US"));
  return [
    shown < total
      ? `The first ${first} of ${all} nodes`
      : `${all} ${total === 1 ? "node" : "nodes"}`,
    `Status: ${status}${objective === undefined ? "" : `, ${shortNumber(objective)}`}`,
  ];
}
