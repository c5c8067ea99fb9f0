// The compiler's advice names the command's flags. The page has controls in their place.
import type { ReportedDiagnostic } from "../../solve/result.js";

const PAGE_WORDS: readonly (readonly [RegExp, string])[] = [
  [/with `--data FILE\.json`, .*/, "in a data file, by Add or Upload"],
  [/with `--data ([^=`]+)=FILE\.csv`/, "in a table that gives `$1`,"],
  [/(?:write|name the parameter:) `--data NAME=[^`]*`/, "name it under Gives, below the file"],
  [/with `--data`/, "in a data file"],
  [/`--tree`/, "Tree"],
  [/--target native/, "the native search"],
  [/--all\b/, "“All solutions”"],
];

const FLAG = /(?<![\w-])--[a-z]{3}/;

function inPageWords(text: string): string {
  return PAGE_WORDS.reduce((changed, [flag, words]) => changed.replace(flag, words), text);
}

/** A flag that has no control here is said to be the command's. */
export function forThePage(diagnostic: ReportedDiagnostic): ReportedDiagnostic {
  const hint = diagnostic.hint && inPageWords(diagnostic.hint);
  return { ...diagnostic, hint: hint && FLAG.test(hint) ? `on the command line: ${hint}` : hint };
}
