import { randomBytes } from "node:crypto";
import * as fs from "node:fs";
import { writeFile } from "node:fs/promises";
import { getSystemErrorMap } from "node:util";
import { fail } from "../syntax/diagnostic.js";

/**
 * The file holds either its old content or all of the new, whenever the process ends and however
 * full the disk is. A link keeps pointing at it, and it keeps its permissions.
 */
export function replaceFile(path: string, content: string | Uint8Array): void {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(path) : path;
  const temporary = `${target}.${randomBytes(4).toString("hex")}`;
  const descriptor = fs.openSync(temporary, "wx", existing?.mode);
  try {
    try {
      // A single `write` may take only a part, and report no error. This goes on until one does.
      fs.writeFileSync(descriptor, content);
      if (existing) keepAccess(descriptor, existing);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (failure) {
    fs.rmSync(temporary, { force: true });
    throw failure;
  }
}

function keepAccess(descriptor: number, { mode, uid, gid }: fs.Stats): void {
  try {
    fs.fchmodSync(descriptor, mode);
    fs.fchownSync(descriptor, uid, gid);
  } catch {
    // Only root may give a file away, and some file systems have no permissions.
  }
}

export function cannotWrite(path: string, failure: unknown): never {
  const { errno = 0, message } = failure as NodeJS.ErrnoException;
  const [, reason = message] = getSystemErrorMap().get(errno) ?? [];
  return fail("cannot-write", `cannot write ${path}: ${reason}`);
}

/** As `replaceFile`, but throws a `DiagnosticError`. */
export async function writeTextFile(path: string, text: string | Uint8Array): Promise<void> {
  try {
    // Renaming over a pipe or a device such as /dev/null would replace it.
    if (fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false)
      await writeFile(path, text);
    else replaceFile(path, text);
  } catch (failure) {
    cannotWrite(path, failure);
  }
}
