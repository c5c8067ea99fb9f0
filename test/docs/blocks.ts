export interface Block {
  readonly language: string;
  /** The words after the language, such as `fragment` or `file=model.qla`. */
  readonly words: readonly string[];
  readonly text: string;
  readonly line: number;
}

export function blocksOf(markdown: string): Block[] {
  return [...markdown.matchAll(/^( *)```(.*)\n([^]*?)^ *```$/gm)].map((match) => {
    const [, indent, info, body] = match;
    const [language, ...words] = info.trim().split(/\s+/);
    const line = markdown.slice(0, match.index).split("\n").length;
    return { language, words, text: body.replace(new RegExp(`^${indent}`, "gm"), ""), line };
  });
}

/** The lines of a shell block that start qlac, with the exit status that each should have. */
export function commandsOf({ text }: Block): { command: string; status: number }[] {
  return text
    .replaceAll("\\\n", "")
    .split("\n")
    .filter((line) => /^(npx )?qlac /.test(line))
    .map((line) => ({
      command: line.replaceAll("npx qlac ", "qlac "),
      status: Number(/# exit (\d+)/.exec(line)?.[1] ?? 0),
    }));
}

const squeezed = (text: string): string => text.trim().replace(/\s+/g, " ");

/** Columns move with the width of a measured time, so any run of blanks counts as one. */
export function showsOutput(shown: string, output: string): boolean {
  const parts = shown.split("...").map((part) => squeezed(part).replace(/[^\w\s]/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`).test(squeezed(output));
}
