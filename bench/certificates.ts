// What certificates cost. Each instance is solved plainly, then with a certificate, which is verified.
//   npm run bench:certificates -- dense             the medium dense instances, against HiGHS and SCIP
//   npm run bench:certificates -- FOLDER [PATTERN]  the instances of FOLDER/index.json
// A proof's time is that of both whole commands, and the peers' that of their solve. The ratio is also given
// from the loaded model on, as docs/benchmarks.md has it: less the time of `qlac check`, once for each command.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { generate } from "../src/generate/generate.js";
import type { Result, Verification } from "../src/index.js";
import { packagePath } from "../src/node/package-path.js";
import { geometricMean } from "../src/report/statistics.js";

const SECONDS = Number(process.env.SECONDS_EACH ?? 60);
const PEERS = ["highs-native", "scip"];
const MEDIUM = [
  ["planted", 20, 22, 5, 1001],
  ["planted", 20, 22, 5, 1002],
  ["shifted", 19, 22, 5, 1001],
  ["shifted", 19, 22, 5, 1002],
  ["shifted", 20, 24, 5, 1001],
  ["cost", 36, 26, 6, 1001],
  ["cost", 36, 26, 6, 1002],
  ["cost", 44, 30, 6, 1001],
] as const;

interface Instance {
  readonly name: string;
  readonly words: readonly string[];
  readonly objective?: number;
}

const scratch = mkdtempSync(join(tmpdir(), "qlac-certificates-"));
const proof = join(scratch, "proof.qlc");
const [source = "dense", pattern = ""] = process.argv.slice(2);

function instances(): Instance[] {
  if (source === "dense") {
    return MEDIUM.map(([family, n, m, k, seed]) => {
      const { name, text } = generate({ family, n, m, k, seed });
      writeFileSync(join(scratch, `${name}.qla`), text);
      return { name, words: [join(scratch, `${name}.qla`)] };
    });
  }
  const index: (Instance & Record<"family" | "model" | "data", string>)[] = JSON.parse(
    readFileSync(join(source, "index.json"), "utf8"),
  );
  return index.map(({ family, name, model, data, objective }) => ({
    name: `${family}/${name}`,
    words: [resolve(source, model), "--data", resolve(source, data)],
    objective,
  }));
}

function qlac<Printed>(...words: string[]): Printed & { wall: number } {
  const started = performance.now();
  const command = [packagePath("dist", "qlac.js"), ...words, "--json"];
  const { stdout } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return { ...JSON.parse(stdout || "{}"), wall: (performance.now() - started) / 1000 };
}

const solve = ({ words }: Instance, ...flags: string[]): Result & { wall: number } =>
  qlac<Result>("solve", ...words, "--threads", "1", "--time-limit", String(SECONDS), ...flags);

const rows: { overhead: number; bytes: number; speedUp: number; loadedSpeedUp: number }[] = [];
let count = 0;
for (const instance of instances().filter(({ name }) => new RegExp(pattern).test(name))) {
  const { name, words, objective } = instance;
  const solved = solve(instance, "--certificate", proof);
  if (solved.diagnostics?.some(({ code }) => code === "not-certifiable")) continue;
  count++;
  const isSolved = solved.stats?.proof !== undefined && solved.status !== "limit";
  const checked = isSolved ? qlac<Verification>("verify", ...words, proof) : undefined;
  const error = Math.abs((checked?.objective ?? NaN) - (objective ?? NaN));
  const isWrong = error > 1e-5 * Math.max(1, Math.abs(objective ?? 0));
  const seconds = solved.wall + (checked?.wall ?? 0);
  if (checked?.status !== solved.status || isWrong || seconds > SECONDS) {
    console.log(
      name,
      "NOT PROVEN:",
      isWrong ? "another optimum" : (checked?.reason ?? solved.status),
    );
    continue;
  }
  const peers = source === "dense" ? PEERS.map((peer) => solve(instance, "--solver", peer)) : [];
  const peer = Math.min(
    ...peers.map(({ status, stats }) => (status === "error" ? NaN : stats.seconds)),
  );
  const row = {
    overhead: seconds / solve(instance).wall,
    bytes: statSync(proof).size,
    speedUp: peer / seconds,
    loadedSpeedUp:
      peer / Math.max(solved.stats.seconds, seconds - 2 * qlac("check", ...words).wall),
  };
  rows.push(row);
  const times = `${solved.wall.toFixed(2)} s + ${checked.wall.toFixed(2)} s`;
  const versus = peers.length > 0 ? `, peer ${peer.toFixed(1)} s` : "";
  console.log(
    name,
    `${times}, ${row.overhead.toFixed(1)}× a plain solve, ${row.bytes} bytes${versus}`,
  );
}
const mean = (key: keyof (typeof rows)[number]): string =>
  geometricMean(
    rows.map((row) => row[key]),
    0,
  ).toFixed(1);
console.log(`${rows.length} of ${count} proven and verified in ${SECONDS} s each`);
console.log(`geometric means: ${mean("overhead")}× a plain solve, ${mean("bytes")} bytes`);
if (source === "dense") {
  const ratios = `${mean("speedUp")}× as fast, or ${mean("loadedSpeedUp")}× from the loaded model`;
  console.log(`against the faster peer with no proof: ${ratios}`);
}
rmSync(scratch, { recursive: true });
