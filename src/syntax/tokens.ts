import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";

/** Every way to write each keyword and symbol. The first one is the label, and is ASCII. */
export const spellings = new Map<TokenType, readonly string[]>();

function category(name: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, pattern: Lexer.NA, categories });
}

function spelled(name: string, written: string, ...categories: TokenType[]): TokenType {
  const forms = written.split(" ");
  const escaped = forms.map((form) => form.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  const longestFirst = escaped.toSorted((left, right) => right.length - left.length);
  const pattern = forms.length === 1 ? written : new RegExp(longestFirst.join("|"));
  const type = createToken({ name, label: forms[0], pattern, categories });
  spellings.set(type, forms);
  return type;
}

/** A line that ends with one of these goes on in the next line. */
export const LeavesLineOpen = category("LeavesLineOpen");
/** A line that starts with one of these goes on from the line before. */
export const JoinsLine = category("JoinsLine", LeavesLineOpen);
/** These keywords stand only at the start of a statement, so recovery can rely on them. */
export const StartsStatement = category("StartsStatement");

export const Sign = category("Sign", LeavesLineOpen);
export const ProductOperator = category("ProductOperator", LeavesLineOpen);
export const ComparisonOperator = category("ComparisonOperator", LeavesLineOpen);
export const OrOperator = category("OrOperator", JoinsLine);
export const QuantifierWord = category("QuantifierWord");
export const Sense = category("Sense", StartsStatement);
export const VariableType = category("VariableType");
export const Truth = category("Truth");
export const Separator = category("Separator");

export const Param = spelled("Param", "param", StartsStatement);
export const SetWord = spelled("SetWord", "set", StartsStatement);
export const Var = spelled("Var", "var", StartsStatement);
export const Let = spelled("Let", "let", StartsStatement);
export const Def = spelled("Def", "def", StartsStatement);
export const Import = spelled("Import", "import", StartsStatement);
export const Minimize = spelled("Minimize", "minimize", Sense);
export const Maximize = spelled("Maximize", "maximize", Sense);
export const Forall = spelled("Forall", "forall", QuantifierWord);
export const Exists = spelled("Exists", "exists", QuantifierWord);
export const For = spelled("For", "for");
export const Over = spelled("Over", "over", JoinsLine);
export const Where = spelled("Where", "where", JoinsLine);
export const In = spelled("In", "in ∈", LeavesLineOpen);
export const And = spelled("And", "and ∧", JoinsLine);
export const Or = spelled("Or", "or ∨", OrOperator);
export const Xor = spelled("Xor", "xor", OrOperator);
export const Not = spelled("Not", "not ¬");
export const Integer = spelled("Integer", "integer", VariableType);
export const Binary = spelled("Binary", "binary", VariableType);
export const True = spelled("True", "true", Truth);
export const False = spelled("False", "false", Truth);

export const Iff = spelled("Iff", "<=> ⇔", JoinsLine);
export const Implies = spelled("Implies", "=> ⇒", JoinsLine);
export const Equal = spelled("Equal", "= ==", ComparisonOperator);
export const AtMost = spelled("AtMost", "<= ≤", ComparisonOperator);
export const AtLeast = spelled("AtLeast", ">= ≥", ComparisonOperator);
export const Less = spelled("Less", "<", ComparisonOperator);
export const Greater = spelled("Greater", ">", ComparisonOperator);
export const NotEqual = spelled("NotEqual", "!= ≠", ComparisonOperator);
export const Plus = spelled("Plus", "+", Sign);
export const Minus = spelled("Minus", "- −", Sign);
export const Times = spelled("Times", "* · ⋅", ProductOperator);
export const Divide = spelled("Divide", "/", ProductOperator);
export const Caret = spelled("Caret", "^", LeavesLineOpen);
export const Dots = spelled("Dots", "..", LeavesLineOpen);
export const Comma = spelled("Comma", ",", LeavesLineOpen);
export const Colon = spelled("Colon", ":", LeavesLineOpen);
export const Semicolon = spelled("Semicolon", ";", Separator);
export const OpenParen = spelled("OpenParen", "(", LeavesLineOpen);
export const CloseParen = spelled("CloseParen", ")");
export const OpenBracket = spelled("OpenBracket", "[", LeavesLineOpen);
export const CloseBracket = spelled("CloseBracket", "]");
export const OpenBrace = spelled("OpenBrace", "{");
export const CloseBrace = spelled("CloseBrace", "}");

/** The braces of a `forall` block, which layout.ts tells from those of a set. */
export const OpenBlock = createToken({ name: "OpenBlock", label: "{", pattern: Lexer.NA });
export const CloseBlock = createToken({ name: "CloseBlock", label: "}", pattern: Lexer.NA });

function contextual(name: string): TokenType {
  return createToken({ name, label: name.toLowerCase(), pattern: Lexer.NA });
}

/** These words are names, except where contextual-words.ts finds that no name could stand. */
export const If = contextual("If");
export const Then = contextual("Then");
export const Else = contextual("Else");
export const Default = contextual("Default");
export const contextualWords = [If, Then, Else, Default];

/** Without a bound, the regular expression for names overflows its stack on a huge one. */
export const MAX_NAME_LENGTH = 10_000;
const NAME_CHARACTER = String.raw`[\p{L}\p{M}\p{Nd}_]`;
const NAME_PATTERN = new RegExp(`\\p{L}${NAME_CHARACTER}{0,${MAX_NAME_LENGTH - 1}}`, "uy");
const NUMBER_PATTERN = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/;
/** Editors show a new line after U+2028 and U+2029, so what follows one must not be hidden. */
const COMMENT_PATTERN = /#[^\r\n\u2028\u2029]*/;
const STRING_PATTERN = /(?:"[^"\r\n]*"){1,1000}/;

export const Name = createToken({
  name: "Name",
  // Chevrotain drops the `u` flag of a plain pattern.
  pattern: (text, offset) => {
    NAME_PATTERN.lastIndex = offset;
    return NAME_PATTERN.exec(text);
  },
  line_breaks: false,
});
export const Numeral = createToken({ name: "Number", pattern: NUMBER_PATTERN });
export const Quoted = createToken({ name: "String", pattern: STRING_PATTERN });
export const Comment = createToken({
  name: "Comment",
  pattern: COMMENT_PATTERN,
  group: "comments",
});
export const LineEnd = createToken({ name: "LineEnd", pattern: /[\r\n]+/, categories: Separator });
/** `\s` covers non-breaking spaces and the byte-order mark, but not the zero-width space. */
export const Space = createToken({
  name: "Space",
  pattern: /[^\S\r\n]+|\u200b+/,
  group: Lexer.SKIPPED,
});

/** Notation from other languages. No rule accepts it; it is one token so that a hint can name it. */
export const Foreign = createToken({
  name: "Foreign",
  pattern: /&&|\|\||\*\*|<->|->|<?==>|\/\\|\\\/|<>|=<|:=|\/\/|\/\*|~=/,
});
/** Any other character. With it the lexer never fails, and the parser reports in one place. */
export const Stray = createToken({ name: "Stray", pattern: /[\ud800-\udbff][\udc00-\udfff]|[^]/ });

export const endOf = (token: IToken): number => token.startOffset + token.image.length;

export function retype(token: IToken, type: TokenType): void {
  token.tokenType = type;
  token.tokenTypeIdx = type.tokenTypeIdx!;
}
