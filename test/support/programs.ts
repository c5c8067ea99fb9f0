import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/** Where a system program is installed, if it is. Daemons live outside a plain user's PATH. */
export function findProgram(name) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

/** For `test.skipIf(lacks("cbc"))`. When CI is set, a missing program is a failure instead. */
export function lacks(...names) {
  const missing = names.filter((name) => !findProgram(name));
  if (missing.length > 0 && process.env.CI) throw new Error(`CI needs ${missing.join(", ")}`);
  return missing.length > 0;
}
