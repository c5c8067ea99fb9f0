// Times `qlac check` on a network of named arcs whose balance rows are written with `where`.
import { measure, withFiles } from "./measure.js";

const ARCS = [10_000, 100_000];
const ARCS_PER_NODE = 5;
const MOST_RATIO = 12;
const MOST_MEGABYTES = 1000;

const BY_PAIRS = `set Nodes
set Arcs in cross(Nodes, Nodes)
param supply[Nodes], cost[Arcs], most[Arcs]
var flow[(i, j) in Arcs] in [0, most[i, j]]
forall n in Nodes:
  sum(flow[i, j] for (i, j) in Arcs where i = n) - sum(flow[i, j] for (i, j) in Arcs where j = n) =
    supply[n]
minimize cost·flow
`;

const BY_ENDS = `set Nodes, Arcs
param supply[Nodes], tail[Arcs], head[Arcs], cost[Arcs], most[Arcs]
var flow[a in Arcs] in [0, most[a]]
forall n in Nodes:
  sum(flow[a] for a in Arcs where tail[a] = n) - sum(flow[a] for a in Arcs where head[a] = n) =
    supply[n]
minimize cost·flow
`;

const MODELS = [
  { name: "`(i, j) in Arcs where i = n`", model: BY_PAIRS, header: "id,from,to,cost,most" },
  { name: "`a in Arcs where tail[a] = n`", model: BY_ENDS, header: "arc,tail,head,cost,most" },
];

function tablesOf(arcs: number, header: string): Record<string, string> {
  const nodes = arcs / ARCS_PER_NODE;
  const town = (k: number): string => `Town ${k % nodes}`;
  const rows = Array.from({ length: arcs }, (_, k) => {
    const step = (1 + Math.floor(k / nodes)) ** 3;
    return [`A${k}`, town(k), town(k + step), 1 + (k % 17), 10 + (k % 23)].join();
  });
  const supplies = Array.from({ length: nodes }, (_, k) => `${town(k)},${k % 2 ? 1 : -1}`);
  return {
    "arcs.csv": [header, ...rows].join("\n"),
    "nodes.csv": ["node,supply", ...supplies].join("\n"),
  };
}

/** Prints a table, and gives the misses. */
export function timeNetworks(): string[] {
  const misses: string[] = [];
  const sizes = ARCS.map((arcs) => `${arcs.toLocaleString("en-US")} arcs (s)`);
  console.log(`| Balance rows | ${sizes.join(" | ")} | Ratio | Peak memory (MB) |`);
  console.log("| --- | ---: | ---: | ---: | ---: |");
  for (const { name, model, header } of MODELS) {
    const [small, large] = ARCS.map((arcs) => {
      const command = ["check", "model.qla", "--data", "arcs.csv", "--data", "nodes.csv"];
      const files = { "model.qla": model, ...tablesOf(arcs, header) };
      const run = withFiles(files, (folder) => measure(folder, command));
      if (run.status !== 0) throw new Error(`${name} did not load: ${run.stderr}`);
      return run;
    });
    const ratio = large.seconds / small.seconds;
    const seconds = [small, large].map((run) => run.seconds.toFixed(2));
    console.log(
      `| ${[name, ...seconds, ratio.toFixed(1), large.megabytes.toFixed(0)].join(" | ")} |`,
    );
    if (ratio > MOST_RATIO) misses.push(`${name}: at most ${MOST_RATIO} times as long`);
    if (large.megabytes > MOST_MEGABYTES) misses.push(`${name}: at most ${MOST_MEGABYTES} MB`);
  }
  return misses;
}
