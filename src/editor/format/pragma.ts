// Prettier's pragmas stand in the comments that open a file, each on a line of its own.

function hasPragmaAmong(text: string, words: readonly string[]): boolean {
  for (const [line] of text.matchAll(/\S.*/g)) {
    if (!line.startsWith("#")) break;
    if (words.includes(line.slice(1).trim())) return true;
  }
  return false;
}

export const hasPragma = (text: string): boolean => hasPragmaAmong(text, ["@format", "@prettier"]);

export const hasIgnorePragma = (text: string): boolean =>
  hasPragmaAmong(text, ["@noformat", "@noprettier"]);

export const insertPragma = (text: string): string => text.replace(/^(#!.*\n)?/, "$1# @format\n\n");
