import { stripVTControlCharacters } from "node:util";
import { getFileInfo, resolveConfig } from "prettier";
import { fail } from "../../syntax/diagnostic.js";
import { formatSource, STYLE_OPTIONS, type Style } from "./format.js";

/** As Prettier does, this reads the `.prettierignore` of the current folder. */
export async function isIgnored(path: string): Promise<boolean> {
  const options = { ignorePath: ".prettierignore", withNodeModules: true, resolveConfig: false };
  return (await getFileInfo(path, options)).ignored;
}

/** What Prettier's configuration says about a file, so that `qlac fmt` and Prettier agree. */
export async function styleFor(path: string): Promise<Style> {
  try {
    const options = await resolveConfig(path, { editorconfig: true, useCache: false });
    const style = Object.fromEntries(
      Object.entries(options ?? {}).filter(([name]) => STYLE_OPTIONS.some((each) => each === name)),
    );
    // Prettier checks the values of options only when it formats.
    await formatSource({ name: path, text: "" }, style);
    return style;
  } catch (failure) {
    const reason = stripVTControlCharacters((failure as Error).message).split("\n")[0];
    fail("bad-format-config", `cannot use the Prettier configuration for ${path}: ${reason}`);
  }
}
