// Runs every model and command that the manual shows. A page's blocks share one folder.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { expect, test } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { parse } from "../../src/syntax/parse.js";
import { QLAC, qlac, scratchFolder } from "../support/command.js";
import { isLong } from "../support/effort.js";
import { blocksOf, commandsOf, showsOutput, type Block } from "./blocks.js";

const PAGES = [
  "README.md",
  ...readdirSync(packagePath("docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
].filter((page) => existsSync(packagePath(page)));

/** Their commands start HiGHS or the plotting library many times over. */
const SLOW_PAGE = /\/(tutorial|command|campaigns|continuous|plots)\.md$/;

/** A project in which qlac is installed, with a copy of the examples. */
function readersFolder(): string {
  const folder = scratchFolder();
  mkdirSync(join(folder, "node_modules", ".bin"), { recursive: true });
  symlinkSync(packagePath(), join(folder, "node_modules", "qlac"));
  symlinkSync(QLAC, join(folder, "node_modules", ".bin", "qlac"));
  cpSync(packagePath("examples"), join(folder, "examples"), { recursive: true });
  return folder;
}

function runShell(command: string, status: number, folder: string, place: string): string {
  const PATH = join(folder, "node_modules", ".bin") + delimiter + process.env.PATH;
  const done = spawnSync("bash", ["-o", "pipefail", "-c", `exec 2>&1; ${command}`], {
    cwd: folder,
    env: { ...process.env, PATH, NO_COLOR: "1" },
    encoding: "utf8",
    timeout: 100_000,
  });
  expect.soft(done.status, `${place}: ${command}\n${done.stdout}`).toBe(status);
  return done.stdout;
}

/** Gives what the block printed, if it is one that runs. */
function runBlock(block: Block, folder: string, place: string): string | undefined {
  const { language, words, text } = block;
  const file = words.find((word) => word.startsWith("file="))?.slice("file=".length);
  if (file) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  if (language === "qla" && (file || words.includes("fragment")) && !words.includes("error")) {
    const faults = parse({ name: place, text }).diagnostics.map(({ message }) => message);
    expect.soft(faults, place).toEqual([]);
  } else if (language === "qla") {
    const { status, stderr } = qlac(["check", file ?? "-"], { cwd: folder, input: text });
    expect.soft(status, `${place}\n${stderr}`).toBe(words.includes("error") ? 1 : 0);
    return stderr;
  } else if (language === "sh" && !words.includes("skip")) {
    const commands = commandsOf(block);
    return commands.map(({ command, status }) => runShell(command, status, folder, place)).join("");
  } else if (language === "js" && !words.includes("fragment")) {
    writeFileSync(join(folder, "block.mjs"), text);
    return runShell("node block.mjs", 0, folder, place);
  }
  return undefined;
}

test.each(PAGES.filter((page) => isLong || !SLOW_PAGE.test(page)))(
  "what %s shows is so",
  async (page) => {
    const folder = readersFolder();
    let output = "";
    for (const block of blocksOf(readFileSync(packagePath(page), "utf8"))) {
      const place = `${page}:${block.line}`;
      if (block.words.includes("output")) {
        expect.soft(showsOutput(block.text, output), `${place}: it printed\n${output}`).toBe(true);
      } else output = runBlock(block, folder, place) ?? output;
      // On a busy machine a page can take longer than Vitest waits for a sign of life.
      await nextTurn();
    }
  },
);

const proseOf = (path: string): string => readFileSync(path, "utf8").replace(/```[^]*?```/g, "");

/** As GitHub names them. */
function anchorsOf(path: string): string[] {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const prose = proseOf(packagePath(page)).replace(/`[^`\n]*`/g, "");
  const broken = [...prose.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const path = file ? packagePath(dirname(page), file) : packagePath(page);
      return !existsSync(path) || (anchor !== undefined && !anchorsOf(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

test("the manual lists every example", () => {
  const page = readFileSync(packagePath("docs", "stdlib.md"), "utf8");
  const models = readdirSync(packagePath("examples")).filter((file) => file.endsWith(".qla"));
  expect(models.filter((file) => !page.includes(`| \`${file}\``))).toEqual([]);
});
