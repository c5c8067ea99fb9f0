import { tokenMatcher, type IToken } from "chevrotain";
import { distance } from "fastest-levenshtein";
import { closers } from "./layout.js";
import { keywords } from "./lexer.js";
import * as t from "./tokens.js";

/** The surroundings of a syntax error. */
export interface Scene {
  readonly tokens: readonly IToken[];
  readonly found: IToken;
  readonly previous?: IToken;
  /** The innermost bracket that is open at the error. */
  readonly opener?: IToken;
  readonly wanted: string;
}

export const CONTINUATION_HINT =
  "to continue a statement, end the line before with the operator, or use parentheses";
const SUM_HINT = "write `sum(E for i in I)`, and `max` or `min` in the same way";
const IF_HINT = "write `if C then A else B`, or a conditional constraint as `A => B`";
const IMPORT_HINT = 'write the path in straight double quotes: `import "./other.qla"`';

/** A table from space-separated keys. */
function table(entries: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(
    Object.entries(entries).flatMap(([keys, value]) => keys.split(" ").map((key) => [key, value])),
  );
}

const notationHints = table({
  "&& & /\\ AND": "write `and`",
  "|| OR": "write `or`, or `norm(v)` for a length",
  "\\/": "write `or`",
  "|": "write `abs(x)` for an absolute value, `or` for a choice, and `where` for a filter",
  "! ~": "write `not`",
  "**": "write `^` for a power",
  "<> ~=": "write `!=`",
  "=< ⩽ ≦": "write `<=`",
  "⩾ ≧": "write `>=`",
  "-> ==> → ⟹ implies then": "write `A => B`",
  "<-> <==> ↔ ⟺ iff": "write `<=>`",
  ":=": "write `=`, as in `let y = E` or `param a = 1`",
  "// /*": "a comment starts with `#`",
  "%": "write `mod(a, b)` for a remainder; a comment starts with `#`",
  "× ∗ • ∙ @": "write `*`",
  "÷": "write `/`",
  "– — ‐ ‑": "this is a dash; write `-`",
  "∞": "write `inf`",
  "∀": "write `forall`",
  "∃": "write `exists`",
  "∑": SUM_HINT,
  "√": "write `sqrt(x)`",
  "∉": "write `not x in S`",
  "…": "write a range as `1..n`",
  "² ³": "write a power as `x^2`",
  "₀ ₁ ₂ ₃ ₄ ₅ ₆ ₇ ₈ ₉": "write a subscript as `x_1`",
  _: "a name starts with a letter; write other subscripts in brackets, as `x[i + 1]`",
  ".": "write a range as `1..n`, and a product with `*`",
  "'": "write a text in double quotes, or `transpose(A)`; the inner product of vectors is `a*x`",
  '" “ ” „ ‘ ’': 'write a text on one line, between straight double quotes: `"Oslo"`',
  "\\": "remove it: a statement goes on after an operator or a comma, and inside parentheses",
  ";": "write a matrix as a list of rows: `[[1, 2], [3, 4]]`",
  if: "filter indices with `where`, and write a choice as `if C then A else B` or `C => A`",
  "\ufffd \0": "save the file as UTF-8",
});

const keywordsElsewhere = table({
  "variable variables dvar real float int integer binary bool continuous": "var",
  "parameter parameters const constant": "param",
  "function func fn": "def",
  "min minimise": "minimize",
  "max maximise": "maximize",
  "for foreach": "forall",
  "include use": "import",
});
const statementKeywords = "param var set let def import minimize maximize forall exists".split(" ");

/** The keyword that a statement starts with, or that its first word seems to stand for. */
export function intendedKeyword([first, second]: readonly IToken[]): string | undefined {
  if (statementKeywords.includes(first.image)) return first.image;
  if (![t.Name, t.Numeral, t.Quoted].includes(second?.tokenType)) return undefined;
  const word = first.image.toLowerCase();
  const isNear = (keyword: string): boolean => distance(word, keyword) <= keyword.length / 2.5;
  return keywordsElsewhere.get(word) ?? statementKeywords.find(isNear);
}

type Hinter = (scene: Scene) => string | undefined;

const statementStart: Hinter = ({ tokens, found, previous }) => {
  const [first, second] = tokens;
  const opening = tokens.slice(0, 3).map(({ image }) => image.toLowerCase());
  const isIntroduced =
    /^(s \. t|subject to|such that)\b/.test(opening.join(" ")) ||
    (opening[0] === "constraint" && found === second);
  if (isIntroduced) {
    return "a constraint needs no introduction: write it by itself, or after a `label:`";
  }
  if (first.image === "solve" && found === second) {
    return "write `minimize E` or `maximize E` by itself, or nothing for any solution";
  }
  if (first.image === "display" && found === second) return "`qlac solve` prints every variable";
  if (first.image === "array" && found.image === "of") {
    return "write `var x[n]` for an array of variables, or `param a = [1, 2]` for data";
  }
  if (first.tokenType === t.Import) return IMPORT_HINT;
  if (first.tokenType === t.Name && first.image === "if") return IF_HINT;
  if (!previous && tokenMatcher(found, t.LeavesLineOpen)) return CONTINUATION_HINT;
  if (tokenMatcher(first, t.VariableType)) return `write \`var x ${first.image}\``;
  const keyword = found === first || found === second ? intendedKeyword(tokens) : undefined;
  return keyword && keyword !== first.image ? `did you mean \`${keyword}\`?` : undefined;
};

const bigOperator: Hinter = ({ found, previous, tokens }) => {
  const word = previous?.image ?? "";
  const startsBody = [t.Name, t.Numeral, t.OpenBrace, t.OpenBlock].includes(found.tokenType);
  if (startsBody && /^(sum|max|min|Σ)(_|$)/.test(word)) return SUM_HINT;
  // As in `sum(i in I) x_i`.
  const call = tokens.findIndex(({ image }) => image === "sum");
  const bindsFirst = call >= 0 && tokens.at(call + 3)?.tokenType === t.In;
  const followsBinders = word === ")" && (startsBody || found.tokenType === t.OpenParen);
  return bindsFirst && followsBinders ? SUM_HINT : undefined;
};

/** As in `limit {i in I}: x[i] <= 1`. */
const indexedLabel: Hinter = ({ tokens, found }) =>
  tokens[0].tokenType === t.Name &&
  found === tokens[1] &&
  found.image === "{" &&
  tokens.at(3)?.tokenType === t.In
    ? "write `label: forall i in I: CONDITION`"
    : undefined;

const choice: Hinter = ({ found, wanted }) => {
  if (found.tokenType === t.Default) return "`default` belongs to a `param` statement";
  const lacksPart = wanted === "`then`" || wanted === "`else`" || found.tokenType === t.Else;
  return lacksPart && found.tokenType !== t.Stray && found.tokenType !== t.Foreign
    ? IF_HINT
    : undefined;
};

const declaration: Hinter = ({ tokens, found, previous, opener, wanted }) => {
  if (opener || wanted === "an expression" || found.tokenType === t.Stray) return undefined;
  const foundOneOf = (images: string): boolean => images.split(" ").includes(found.image);
  switch (tokens[0].tokenType) {
    case t.Var:
      if (
        found === tokens[1] &&
        found.tokenType === t.Numeral &&
        tokens.at(2)?.tokenType === t.Dots
      ) {
        return "put the name first, as in `var x in 0..10`";
      }
      if (wanted === "a name" && !tokenMatcher(found, t.VariableType)) return undefined;
      if (found.tokenType === t.Comma) return "give each type and set a `var` statement of its own";
      return "write `var x[n, m], y integer in [lo, hi]` or `var x >= 0`; sizes, type and set are optional";
    case t.Param:
      if (found.tokenType === t.Numeral && previous === tokens[1]) return "write `param a = 1`";
      if (foundOneOf(", =")) return "give each value and `default` a `param` statement of its own";
      if (foundOneOf(">= <= > < in")) return 'check data with `assert(CONDITION, "message")`';
      return foundOneOf("{") ? "write dimensions in square brackets: `param a[S, T]`" : undefined;
    case t.SetWord:
      if (found.image === "within") return "write `set S in T`";
      return foundOneOf(", =") ? "a `set` statement with a value declares one name" : undefined;
    case t.Let:
      return foundOneOf("(") ? "write `def` for a function" : undefined;
    case t.Def:
      return wanted.startsWith("`") ? "write `def f(a, b) = E`" : undefined;
    default:
      return undefined;
  }
};

const label: Hinter = ({ tokens, found, previous }) => {
  const labelsObjective =
    (tokenMatcher(tokens[0], t.Sense) && found.tokenType === t.Colon) ||
    (tokenMatcher(found, t.Sense) && previous?.tokenType === t.Colon);
  if (labelsObjective) return "an objective has no label or colon: write `minimize E`";
  const colon = tokens.slice(0, 4).findIndex(({ tokenType }) => tokenType === t.Colon);
  const words = tokens.slice(0, Math.max(colon, 0));
  const isWord = ({ tokenType }: IToken): boolean =>
    [t.Name, t.Numeral, t.Quoted].includes(tokenType);
  const isBadLabel =
    colon > 0 && words.every(isWord) && tokens.indexOf(found) <= colon && tokens.includes(found);
  return isBadLabel ? "a label is one name, as in `max_load: x <= 1`" : undefined;
};

const underscore: Hinter = ({ found, previous }) => {
  if (found.image === "_" && previous?.tokenType === t.Numeral) return "write a number without `_`";
  const opensSubscript = found.image === "{" && previous?.image.endsWith("_");
  return opensSubscript ? "write a subscript as `x_1` or `x[i + 1]`" : undefined;
};

/** A `;` that ends its statement is no foreign notation, unlike one inside brackets. */
const notation: Hinter = ({ found }) =>
  found.tokenType === t.Semicolon ? undefined : notationHints.get(found.image);

const missingOperator: Hinter = ({ found, previous, opener, wanted }) => {
  if (!previous || wanted === "`in`" || wanted === "`:`") return undefined;
  const endsOperand = [t.Name, t.Numeral, t.Quoted, ...closers].includes(previous.tokenType);
  const startsOperand = [t.Name, t.Numeral, t.Quoted, t.OpenParen].includes(found.tokenType);
  if (!endsOperand || !startsOperand) return undefined;
  const touches = t.endOf(previous) === found.startOffset;
  if (touches && previous.image.length >= t.MAX_NAME_LENGTH) {
    return `the limit for a name is ${t.MAX_NAME_LENGTH} characters`;
  }
  if (touches && previous.tokenType === t.Numeral && found.tokenType === t.Name) {
    return `write \`${previous.image}*${found.image}\`: a product needs \`*\``;
  }

  return opener && !touches
    ? "put `,` between entries, or an operator such as `*` between factors"
    : "an operator is missing; a product needs `*`";
};

const misplacedWord: Hinter = ({ tokens, found, previous, opener, wanted }) => {
  if (tokens[0].tokenType === t.Forall && previous === tokens.at(-1) && previous?.image === ":") {
    return "one condition follows `:`; for a `let`, write a block: `forall i in I { … }`";
  }
  if (wanted === "`in`") return "write each index as `i in I`, as in `i in 1..n, j in 1..n`";
  if (wanted === "`:`") {
    return "put `:` between the indices and the condition, or `{ … }` around several constraints";
  }
  const opensIndices = opener && tokens[tokens.indexOf(opener) - 1];
  if ([previous, opensIndices].some((token) => token && tokenMatcher(token, t.QuantifierWord)))
    return "write the indices as `i in I, j in J`, without brackets";
  switch (found.tokenType) {
    case t.For:
      if (!opener) return "write `forall i in I: CONDITION` to repeat a constraint";
      return "`for` comes once, after the only entry: `sum(E for i in I, j in J)`";
    case t.Forall:
    case t.Exists:
      return `write \`${found.image} i in I: CONDITION\`, with the indices first`;
    case t.Over:
      return "`over` ends a constraint or an objective; elsewhere write `max(E for i in I)`";
    case t.Where:
      return "`where` follows the indices, as in `forall i in I where i > 1: CONDITION`";
    case t.Not:
      return "put `not` before the whole condition, as in `not x in S`";
    case t.OpenBlock:
      return "a block is written `forall i in I { … }`, with no colon";
    case t.Colon:
      if (opener?.tokenType === t.OpenBracket && wanted === "an expression") {
        return "arrays have no slices; write a column as `[A[i, 1] for i in I]`";
      }
      return previous?.tokenType === t.Numeral ? "write a range as `1..n`" : undefined;
    default:
      return undefined;
  }
};

const punctuation: Hinter = ({ tokens, found, previous, opener, wanted }) => {
  if (closers.has(found.tokenType) && previous?.tokenType === t.Comma) {
    return "remove the comma before it";
  }
  if (found.tokenType === t.CloseParen && opener?.tokenType === t.OpenBracket) {
    return "brackets must match; an interval is always closed, as in `[0, inf]`";
  }
  if (found.tokenType === t.Comma && !opener) {
    const isListed = tokens.at(tokens.indexOf(found) - 2)?.tokenType === t.In;
    if (isListed && previous?.tokenType === t.Numeral) return "write a finite set as `{1, 2, 3}`";
    return "join conditions with `and` or `;`, and write decimals with a point";
  }
  const compares = found.tokenType === t.In || tokenMatcher(found, t.ComparisonOperator);
  if (compares && wanted === "the end of the statement") {
    return "`in` cannot be part of a chain of comparisons; join the parts with `and`";
  }
  if (wanted === "an expression" && tokenMatcher(found, t.Separator) && previous) {
    return tokenMatcher(previous, t.LeavesLineOpen) || found.tokenType === t.Semicolon
      ? undefined
      : "keep it on this line, or open a parenthesis";
  }
  const isKeyword = wanted === "an expression" && keywords.has(found.image);
  return isKeyword ? `\`${found.image}\` is a reserved word` : undefined;
};

/** The most specific first. */
const hinters = [
  statementStart,
  choice,
  bigOperator,
  label,
  underscore,
  indexedLabel,
  notation,
  declaration,
  missingOperator,
  misplacedWord,
  punctuation,
];

export function hintFor(scene: Scene): string | undefined {
  return hinters.map((hinter) => hinter(scene)).find((hint) => hint !== undefined);
}
