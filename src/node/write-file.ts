import { stat, writeFile } from "node:fs/promises";
import writeFileAtomic from "write-file-atomic";

export async function writeTextFile(path: string, text: string): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing && !existing.isFile()) await writeFile(path, text);
  else await writeFileAtomic(path, text);
}
