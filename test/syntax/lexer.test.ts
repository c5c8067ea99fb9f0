import { Lexer } from "chevrotain";
import { expect, test } from "vitest";
import { createLexer, tokenize } from "../../src/syntax/lexer.js";
import { stepsToRead } from "../../src/syntax/limits.js";

test("the table of first characters hides no pattern", () => {
  const characters = Array.from({ length: 2 ** 16 }, (_, code) => String.fromCharCode(code));
  const symbols = characters.filter((each) => /[!$-/:-@[-`{-~]/.test(each));
  const triples = symbols.flatMap((a) => symbols.flatMap((b) => symbols.map((c) => a + b + c)));
  const text = [...characters, ...triples, '"a"'].join("\n");
  const quick = createLexer({ validate: false });
  const thorough = new Lexer(quick.lexerDefinition, {
    positionTracking: "onlyOffset",
    safeMode: true,
  });
  const [found, expected] = [quick, thorough].map((lexer) =>
    lexer.tokenize(text).tokens.map((token) => `${token.startOffset} ${token.tokenTypeIdx}`),
  );
  expect(found.find((token, k) => token !== expected[k])).toBeUndefined();
  expect(found.length).toBe(expected.length);
});

test.each(["1.", "x.", ".", "\u0301", '"#"', "1,", "x ", "<="])(
  "no run of %j passes for one cheap token",
  (piece) => {
    const text = piece.repeat(1000);
    expect(stepsToRead(text)).toBeGreaterThan(40 * tokenize(text).tokens.length);
  },
);
