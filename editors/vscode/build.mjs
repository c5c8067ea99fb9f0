// Bundles the extension, and copies in the files that it shares with the project.
import { build } from "esbuild";
import { copyFileSync } from "node:fs";

await build({
  entryPoints: ["extension.mjs"],
  outfile: "dist/extension.js",
  bundle: true,
  platform: "node",
  external: ["vscode"],
});
copyFileSync("../../grammar/qla.tmLanguage.json", "dist/qla.tmLanguage.json");
copyFileSync("../../LICENSE", "LICENSE");
