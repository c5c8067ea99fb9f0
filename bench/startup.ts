// How long `qlac check` takes on a small model, as a multiple of Node's own start-up.
import { execFileSync } from "node:child_process";
import { packagePath } from "../src/node/package-path.js";

const ROUNDS = 40;
const MODEL = `param a = [[1, 2], [-1, 1], [0, -1]]
var x[2] in [-3, 3]
max(a_i·x) = 4 over i in 1..3
minimize x_1 + x_2
`;

const qlac = packagePath("dist", "qlac.js");
const COMMANDS = {
  "node -e 0": ["-e", "0"],
  "qlac --version": [qlac, "--version"],
  "qlac check": [qlac, "check", "-"],
  "qlac solve": [qlac, "solve", "-"],
};

function millisecondsOf(args: readonly string[]): number {
  const started = performance.now();
  const input = args.includes("-") ? MODEL : undefined;
  execFileSync(process.execPath, args, { input, stdio: ["pipe", "ignore", "inherit"] });
  return performance.now() - started;
}

function median(values: readonly number[]): number {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

// Each round runs every command, so that a busy moment slows them all alike.
const rounds = Array.from({ length: ROUNDS }, () => Object.values(COMMANDS).map(millisecondsOf));
const medians = rounds[0].map((_, command) => median(rounds.map((round) => round[command])));
Object.keys(COMMANDS).forEach((name, command) => {
  const [time, ratio] = [medians[command], medians[command] / medians[0]];
  console.log(`${name.padEnd(16)}${time.toFixed(0).padStart(5)} ms  ${ratio.toFixed(2)}×`);
});
