import type { Metafile } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

function bundledPackages(metafiles: readonly Metafile[]): string[] {
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  const files = outputs.flatMap(({ inputs }) => Object.keys(inputs));
  return [...new Set(files.flatMap((file) => file.match(PACKAGE_FOLDER) ?? []))].sort();
}

function noticeOf(folder: string): string {
  const read = (file: string): string => readFileSync(join(folder, file), "utf8").trim();
  const { name, version } = JSON.parse(read("package.json"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled but has no licence file`);
  return [`===== ${name} ${version} =====`, ...files.map(read)].join("\n\n");
}

/** The licences of bundled libraries ask that their notices travel with the code. */
export function writeNotices(metafiles: readonly Metafile[], file: string): void {
  writeFileSync(file, `${bundledPackages(metafiles).map(noticeOf).join("\n\n")}\n`);
}
