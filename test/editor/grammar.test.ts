import fc from "fast-check";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { beforeAll, describe, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate, { type IGrammar } from "vscode-textmate";
import { grammarFiles } from "../../scripts/grammar/files.js";
import { packagePath } from "../../src/node/package-path.js";
import { tokenize } from "../../src/syntax/lexer.js";
import { spellings } from "../../src/syntax/tokens.js";
import { wellFormedText } from "../syntax/random-text.js";

const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");

test.each(grammarFiles())("grammar/%s is as `npm run grammar` writes it", (name, text) => {
  expect(read("grammar", name)).toBe(text);
});

test("the EBNF defines exactly the rules that it uses", () => {
  const rules = read("grammar", "qla.ebnf").replace(
    /\/\*[^]*?\*\/|'"'|\[[^\]" ]+\]|\[\^.*\]|".*?"/g,
    "",
  );
  const defined = new Set(rules.match(/^\w+/gm));
  expect(new Set(rules.match(/(?<=[ (])\w+/g))).toEqual(defined);
});

describe("the TextMate grammar", () => {
  let grammar: IGrammar;

  beforeAll(async () => {
    const engine = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
    await oniguruma.loadWASM(readFileSync(engine));
    const registry = new textmate.Registry({
      onigLib: Promise.resolve(oniguruma),
      loadGrammar: async () => JSON.parse(read("grammar", "qla.tmLanguage.json")),
    });
    const manifest = JSON.parse(read("editors", "vscode", "package.json"));
    grammar = (await registry.loadGrammar(manifest.contributes.grammars[0].scopeName))!;
  });

  /** Each highlighted piece of a line, with its scope. */
  function highlight(line: string): [string, string][] {
    const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
    return tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => [line.slice(startIndex, endIndex), scopes[1]]);
  }

  test("tells the kinds of token apart", () => {
    expect(highlight('var inж2 in 1..max(.5e3·inf) "#" # "var"')).toEqual([
      ["var", "storage.type.qla"],
      ["inж2", "variable.other.qla"],
      ["in", "keyword.operator.word.qla"],
      ["1", "constant.numeric.qla"],
      ["..", "keyword.operator.arithmetic.qla"],
      ["max", "entity.name.function.qla"],
      ["(", "punctuation.section.qla"],
      [".5e3", "constant.numeric.qla"],
      ["·", "keyword.operator.arithmetic.qla"],
      ["inf", "constant.language.qla"],
      [")", "punctuation.section.qla"],
      ['"#"', "string.quoted.double.qla"],
      ['# "var"', "comment.line.number-sign.qla"],
    ]);
  });

  test("knows every keyword and operator of the lexer", () => {
    for (const spelling of [...spellings.values()].flat()) {
      expect(highlight(spelling)).toEqual([
        [spelling, expect.stringMatching(/^(keyword|storage|constant|punctuation)\./)],
      ]);
    }
  });

  test("cuts random models into the same tokens as the lexer", () => {
    fc.assert(
      fc.property(wellFormedText, (text) => {
        for (const line of text.split("\n")) {
          const { tokens, comments } = tokenize(line);
          const pieces = highlight(line).map(([piece]) => piece);
          expect(pieces).toEqual([...tokens, ...comments].map(({ image }) => image));
        }
      }),
      { seed: 1, numRuns: 100 },
    );
  });
});
