import { stat, writeFile } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import writeFileAtomic from "write-file-atomic";
import { fail } from "../syntax/diagnostic.js";

/** The file holds either its old text or all of the new, whenever the process ends. */
export async function writeTextFile(path: string, text: string | Buffer): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // Renaming over a pipe or a device such as /dev/null would replace it.
    if (existing && !existing.isFile()) await writeFile(path, text);
    else await writeFileAtomic(path, text);
  } catch (failure) {
    const { errno = 0, message } = failure as NodeJS.ErrnoException;
    const [, reason = message] = getSystemErrorMap().get(errno) ?? [];
    fail("cannot-write", `cannot write ${path}: ${reason}`);
  }
}
