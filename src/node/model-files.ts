import { resolve } from "node:path";
import { glob } from "tinyglobby";

/** The absolute paths of the `.qla` files under the folders, outside hidden and installed ones. */
export async function modelsIn(folders: readonly string[]): Promise<string[]> {
  const options = { ignore: "**/node_modules", followSymbolicLinks: false };
  const lists = folders.map(async (cwd) => {
    const paths = await glob("**/*.qla", { cwd, ...options });
    return paths.sort().map((path) => resolve(cwd, path));
  });
  return (await Promise.all(lists)).flat();
}
