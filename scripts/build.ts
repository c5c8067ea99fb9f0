// Bundles the command, the API, the Prettier plugin, the workers and the playground into dist/.
// With --types, as for a release, it also writes the type declarations.
import { build, type BuildOptions, type Metafile } from "esbuild";
import { chmodSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { packagePath, readManifest } from "../src/node/package-path.js";
import { buildForBrowsers } from "./build-browser.js";
import { buildKernels } from "./kernels.js";
import { writeNotices } from "./notices.js";
import { precompile } from "./precompile.js";

/** Bundled CommonJS libraries call `require` for Node's own modules. */
const DEFINE_REQUIRE =
  'import { createRequire as createBundleRequire } from "node:module";' +
  "const require = createBundleRequire(import.meta.url);";

function workerEntries(): Record<string, string> {
  const files = readdirSync("src", { recursive: true, encoding: "utf8" });
  const workers = files.filter(
    (file) => file.endsWith(".worker.ts") && !file.startsWith("playground"),
  );
  return Object.fromEntries(workers.map((file) => [basename(file, ".ts"), join("src", file)]));
}

const SHARED: BuildOptions = {
  absWorkingDir: packagePath(),
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  // Libraries on the start-up path are development dependencies, and so are bundled:
  // Chevrotain alone would otherwise take several times as long to load as Node does.
  external: Object.keys(readManifest().dependencies),
  // Names and short lines are kept, so that stack traces and profiles can be read.
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "none",
  logLevel: "warning",
};

async function bundle(): Promise<Metafile> {
  const { metafile } = await build({
    ...SHARED,
    entryPoints: {
      qlac: "src/cli/main.ts",
      index: "src/index.ts",
      prettier: "src/prettier.ts",
      ...workerEntries(),
    },
    outdir: "dist",
    chunkNames: "chunks/[name]-[hash]",
    splitting: true,
    format: "esm",
    banner: { js: DEFINE_REQUIRE },
    metafile: true,
  });
  return metafile;
}

process.chdir(packagePath());
await buildKernels();
rmSync("dist", { recursive: true, force: true });
const forBrowsers = buildForBrowsers();
writeNotices([await bundle()], "dist/THIRD-PARTY-NOTICES.txt");
await precompile(SHARED);
await forBrowsers;
chmodSync("dist/qlac.js", 0o755);
if (process.argv.includes("--types")) {
  const { writeDeclarations } = await import("./declarations.js");
  writeDeclarations(["src/index.ts", "src/prettier.ts"], "dist/types");
}
