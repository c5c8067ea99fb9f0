import { stripVTControlCharacters } from "node:util";
import { resolveConfig } from "prettier";
import { fail } from "../../syntax/diagnostic.js";
import { formatSource, type Style } from "./format.js";

const STYLE_OPTIONS = ["printWidth", "tabWidth", "useTabs", "endOfLine"];

/** What Prettier's configuration says about a file, so that `qlac fmt` and Prettier agree. */
export async function styleFor(path: string): Promise<Style> {
  try {
    const options = await resolveConfig(path, { editorconfig: true, useCache: false });
    const style = Object.fromEntries(
      Object.entries(options ?? {}).filter(([name]) => STYLE_OPTIONS.includes(name)),
    );
    // Prettier checks the values of options only when it formats.
    await formatSource({ name: path, text: "" }, style);
    return style;
  } catch (failure) {
    const reason = stripVTControlCharacters((failure as Error).message).split("\n")[0];
    fail("bad-format-config", `cannot use the Prettier configuration for ${path}: ${reason}`);
  }
}
