// Installs the package as a user would. This needs the npm registry, or npm's cache of it.
import { build } from "esbuild";
import { execFile } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { launchChromium, serveFolder, servePlayground } from "../support/browser.js";
import { lacks } from "../support/programs.js";

const INSTALL_MILLISECONDS = 400_000;
const MODEL = `var x[2] in [0, 5]\nmax(x_1, x_2) = 3\nminimize 2 * x_1 + x_2\n`;
const CONSUMER = `import { load, solve, type Result } from "qlac";
const result: Result = await solve(await load(${JSON.stringify(MODEL)}), { relax: "hull" });
// @ts-expect-error: the types list each option's values
const wrong = async () => solve(await load(""), { relax: "tight" });
interface Data { b: number; rows: { plant: string; cost: number }[] }
interface Answer { x: [number, number] }
const typed = async (data: Data): Promise<(number | undefined)[]> => {
  const model = await load(await load(""), { data });
  const { values, constraints, solutions } = await solve<Answer>(model, { best: 2, duals: true });
  await solve(model, { start: values });
  // @ts-expect-error: the values have the caller's type
  values?.y;
  return [values?.x[0], constraints?.limit.Oslo.dual, solutions?.[0].objective];
};
console.log(result.status, result.objective);
`;

const PAGE = `import { compare, format, load, solve } from "qlac";
const text = 'import "std/discrete"\\n' + ${JSON.stringify(MODEL)};
globalThis.run = async (worker) => {
  const model = await load(text, { worker });
  const { runs } = await compare(model, { solvers: ["highs", "jslp"] });
  const refused = await solve(model, { solver: "cbc" });
  return [...runs.map((run) => run.objective), refused.status, await format("x>=1")];
};
globalThis.runNative = async () => (await solve(await load(text))).objective;
`;

const root = mkdtempSync(join(tmpdir(), "qlac-package-"));
const clone = join(root, "clone");

async function run(folder: string, program: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(program, args, { cwd: folder })).stdout;
}

async function install(name: string, specifier: string): Promise<string> {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  writeFileSync(join(folder, "model.qla"), MODEL);
  writeFileSync(join(folder, "consumer.ts"), CONSUMER);
  await run(folder, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", specifier);
  return folder;
}

/** A repository of the files that git would keep, so that nothing built here can help it. */
async function commitWorkingFiles(): Promise<void> {
  const listing = await run(
    packagePath(),
    "git",
    "ls-files",
    "-z",
    "-c",
    "-o",
    "--exclude-standard",
  );
  for (const file of listing.split("\0")) {
    if (file && existsSync(packagePath(file))) cpSync(packagePath(file), join(clone, file));
  }
  await run(clone, "git", "init", "--quiet");
  await run(clone, "git", "add", "--all");
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  await run(clone, "git", ...author, "commit", "--quiet", "--no-gpg-sign", "--message", "Test");
}

let packed: { filename: string; files: { path: string }[] };

beforeAll(async () => {
  await commitWorkingFiles();
  symlinkSync(packagePath("node_modules"), join(clone, "node_modules"));
  [packed] = JSON.parse(await run(clone, "npm", "pack", "--json", "--silent"));
}, INSTALL_MILLISECONDS);

afterAll(() => rmSync(root, { recursive: true, force: true }));

test("the package holds only what it needs to run", () => {
  const needed =
    /^(package\.json|README\.md|LICENSE|docs\/.*\.(md|svg|png)|(stdlib|examples)\/.*\.(qla|json|csv|xlsx)|dist\/.*\.(js|bin|d\.ts|txt|wasm|html|css|svg))$/;
  expect(packed.files.map(({ path }) => path).filter((path) => !needed.test(path))).toEqual([]);
});

test("publint has nothing to say", async () => {
  const { publint } = await import("publint");
  expect((await publint({ pkgDir: clone })).messages).toEqual([]);
});

describe.each([
  ["tarball", () => join(clone, packed.filename)],
  ["repository", () => `git+file://${clone}`],
])("installed from a %s", (name, specifier) => {
  let folder: string;
  const npx = (...args: string[]) => run(folder, "npx", "--no", "--", ...args);
  beforeAll(async () => void (folder = await install(name, specifier())), INSTALL_MILLISECONDS);

  test("qlac compare solves a model both ways", async () => {
    expect(JSON.parse(await npx("qlac", "compare", "model.qla", "--json"))).toMatchObject({
      agree: true,
      runs: [{ objective: expect.closeTo(3) }, { objective: expect.closeTo(3) }],
    });
  });

  test("the API runs, and has types that need no others", async () => {
    const compiler = packagePath("node_modules", "typescript", "bin", "tsc");
    const settings = ["--strict", "--module", "nodenext", "--target", "es2022"];
    await run(folder, process.execPath, compiler, ...settings, "consumer.ts");
    expect(await run(folder, process.execPath, "consumer.js")).toBe("optimal 3\n");
  });

  test.skipIf(lacks("chromium"))(
    "the API bundles for a browser, and the playground is served",
    async () => {
      const browser = await launchChromium();
      onTestFinished(() => browser.close());
      const site = await servePlayground(join(folder, "node_modules/qlac/dist/qlac.js"));
      onTestFinished(site.stop);
      const playground = await browser.newPage();
      await playground.goto(site.url);
      await playground.getByAltText("The solution set").waitFor();

      // As the manual says for esbuild, which does not follow workers: their files are copied.
      const outdir = join(folder, "site");
      const stdin = { contents: PAGE, resolveDir: folder };
      await build({ stdin, bundle: true, platform: "browser", format: "esm", outdir });
      const filter = (file: string) => /browser$|\.worker\.js$|\.wasm$/.test(file);
      cpSync(join(folder, "node_modules/qlac/dist/browser"), outdir, { recursive: true, filter });
      writeFileSync(join(outdir, "index.html"), '<script type="module" src="stdin.js"></script>');

      const { url, fetched, stop } = await serveFolder(outdir);
      onTestFinished(stop);
      const page = await browser.newPage();
      await page.goto(`${url}index.html`);
      expect(await page.evaluate("runNative()")).toBe(3);
      expect(fetched).toEqual(["index.html", "stdin.js"]);
      for (const worker of [false, true]) {
        expect(await page.evaluate(`run(${worker})`)).toEqual([3, 3, 3, "error", "x >= 1\n"]);
      }
    },
  );

  test("Prettier finds the plugin", async () => {
    const check = ["prettier", "--plugin", "qlac/prettier", "--check", "model.qla"];
    writeFileSync(join(folder, "model.qla"), MODEL.replace(" = ", "="));
    await expect(npx(...check)).rejects.toThrow(/Code style issues/);
    await npx("qlac", "fmt", "model.qla");
    expect(await npx(...check)).toContain("All matched files use Prettier code style");
  });
});
