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
  const replacement = openReplacement(path);
  try {
    replacement.write(content);
    replacement.keep();
  } finally {
    replacement.close();
  }
}

interface Replacement {
  write(content: string | Uint8Array): void;
  keep(): void;
  /** Throws away what has not been kept. */
  close(): void;
}

function openReplacement(path: string): Replacement {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  const target = existing ? fs.realpathSync(path) : path;
  const temporary = `${target}.${randomBytes(4).toString("hex")}`;
  const descriptor = fs.openSync(temporary, "wx", existing?.mode);
  let isOpen = true;
  const closeOnce = (): void => {
    if (!isOpen) return;
    isOpen = false;
    fs.closeSync(descriptor);
  };
  return {
    // A single `write` may take only a part, and report no error. This goes on until one does.
    write: (content) => fs.writeFileSync(descriptor, content),
    keep: () => {
      if (existing) keepAccess(descriptor, existing);
      fs.fsyncSync(descriptor);
      closeOnce();
      fs.renameSync(temporary, target);
    },
    close: () => {
      closeOnce();
      fs.rmSync(temporary, { force: true });
    },
  };
}

/** Renaming over a pipe or a device such as /dev/null would replace it. */
function isSpecial(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false })?.isFile() === false;
}

function openDirectly(path: string): Replacement {
  const descriptor = fs.openSync(path, "w");
  return {
    write: (content) => fs.writeFileSync(descriptor, content),
    keep: () => {},
    close: () => fs.closeSync(descriptor),
  };
}

/** As `writeTextFile`, for a text too long to hold. The old file stays unless the result `isWhole`. */
export async function writeInPieces<Result>(
  path: string,
  produce: (write: (text: string) => void) => Promise<Result>,
  isWhole: (result: Result) => boolean,
): Promise<Result> {
  const reporting = <Value>(act: () => Value): Value => {
    try {
      return act();
    } catch (failure) {
      return cannotWrite(path, failure);
    }
  };
  const file = reporting(() => (isSpecial(path) ? openDirectly(path) : openReplacement(path)));
  process.once("exit", file.close);
  try {
    const result = await produce((text) => reporting(() => file.write(text)));
    if (isWhole(result)) reporting(file.keep);
    return result;
  } finally {
    process.off("exit", file.close);
    file.close();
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
    if (isSpecial(path)) await writeFile(path, text);
    else replaceFile(path, text);
  } catch (failure) {
    cannotWrite(path, failure);
  }
}
