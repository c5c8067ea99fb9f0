// Bundles the API for browsers into dist/browser/, and the playground into dist/playground/.
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { copyFileSync } from "node:fs";
import { createRequire } from "node:module";
import { platformFiles } from "../src/node/files.js";
import { packagePath } from "../src/node/package-path.js";
import { replacingBytes } from "../src/playground/project/share.js";
import { gallery } from "./gallery.js";
import { writeNotices } from "./notices.js";

const SOLVER_WORKERS = {
  "highs.worker": "src/embedded/highs.worker.ts",
  "jslp.worker": "src/embedded/jslp.worker.ts",
};

/** HiGHS's loader has a branch for Node. Any other import from Node stays an error. */
const WITHOUT_NODE_BRANCH: Plugin = {
  name: "without-node-branch",
  setup(builder) {
    const namespace = "unused";
    builder.onResolve({ filter: /^node:/ }, ({ path, importer }) =>
      importer.endsWith("highs.mjs") ? { path, namespace } : undefined,
    );
    builder.onLoad({ filter: /^/, namespace }, () => ({ contents: "module.exports = {};" }));
  },
};

function standardLibrary(): Record<string, string> {
  const files = platformFiles.listStandard();
  return Object.fromEntries(files.map((file) => [file, platformFiles.readStandard(file).text]));
}

async function bundle(options: BuildOptions): Promise<Metafile> {
  const { metafile } = await build({
    absWorkingDir: packagePath(),
    bundle: true,
    platform: "browser",
    format: "esm",
    target: "es2022",
    minify: true,
    legalComments: "none",
    logLevel: "warning",
    // Workers are found beside whichever file starts them, so there are no folders.
    chunkNames: "chunk-[hash]",
    plugins: [WITHOUT_NODE_BRANCH],
    ...options,
    define: { STANDARD_LIBRARY: JSON.stringify(standardLibrary()), ...options.define },
    metafile: true,
  });
  return metafile;
}

async function buildApi(): Promise<void> {
  const outdir = "dist/browser";
  const metafiles = await Promise.all([
    bundle({ entryPoints: { index: "src/index.ts" }, outdir, splitting: true }),
    // Each worker is one file, which any bundler can take as it is.
    bundle({
      entryPoints: { "api.worker": "src/api/worker/api.worker.ts", ...SOLVER_WORKERS },
      outdir,
    }),
  ]);
  copyFileSync(createRequire(import.meta.url).resolve("highs/runtime"), `${outdir}/highs.wasm`);
  writeNotices(metafiles, `${outdir}/THIRD-PARTY-NOTICES.txt`);
}

async function buildPlayground(): Promise<void> {
  const [source, outdir] = ["src/playground", "dist/playground"];
  const metafile = await bundle({
    entryPoints: {
      main: `${source}/main.tsx`,
      style: `${source}/style/style.css`,
      index: `${source}/index.html`,
      icon: `${source}/icon.svg`,
      "playground.worker": `${source}/work/playground.worker.ts`,
      "language.worker": `${source}/editor/language.worker.ts`,
      ...SOLVER_WORKERS,
    },
    outdir,
    splitting: true,
    loader: { ".html": "copy", ".svg": "copy" },
    define: { GALLERY: JSON.stringify(JSON.stringify(gallery(), replacingBytes)) },
  });
  writeNotices([metafile], `${outdir}/THIRD-PARTY-NOTICES.txt`);
}

export async function buildForBrowsers(): Promise<void> {
  await Promise.all([buildApi(), buildPlayground()]);
}
