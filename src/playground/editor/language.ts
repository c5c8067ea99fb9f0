import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags, type Tag } from "@lezer/highlight";
import grammar from "../../../grammar/qla.tmLanguage.json" with { type: "json" };

/** By the start of a TextMate scope. Each name is also a class of the style sheet. */
const TOKENS: readonly { scope: RegExp; name: string; tag: Tag }[] = [
  { scope: /^comment/, name: "comment", tag: tags.comment },
  { scope: /^string/, name: "string", tag: tags.string },
  { scope: /^constant/, name: "number", tag: tags.number },
  { scope: /^keyword\.operator\.(word|logical)/, name: "logic", tag: tags.logicOperator },
  { scope: /^(storage|keyword\.control)/, name: "keyword", tag: tags.keyword },
  { scope: /^entity/, name: "call", tag: tags.macroName },
];

const rules = grammar.patterns.map(({ name: scope, match }) => ({
  pattern: new RegExp(match, "uy"),
  token: TOKENS.find((token) => token.scope.test(scope))?.name ?? null,
}));

const language = StreamLanguage.define({
  name: "qla",
  token(stream) {
    for (const { pattern, token } of rules) {
      pattern.lastIndex = stream.pos;
      if (!pattern.test(stream.string) || pattern.lastIndex === stream.pos) continue;
      stream.pos = pattern.lastIndex;
      return token;
    }
    stream.next();
    return null;
  },
  tokenTable: Object.fromEntries(TOKENS.map(({ name, tag }) => [name, tag])),
  languageData: { commentTokens: { line: "#" } },
});

const style = HighlightStyle.define(TOKENS.map(({ name, tag }) => ({ tag, class: `qla-${name}` })));

export const highlighting = [language, syntaxHighlighting(style)];
