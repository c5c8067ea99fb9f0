// `if`, `then`, `else` and `default` are keywords only where a name could not stand. No name follows
// a complete operand, which settles the last three; an `if` is a keyword when it has a `then`.
import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import * as t from "./tokens.js";

const WORDS = new Set(t.contextualWords.map(({ LABEL }) => LABEL));
const OPENERS = new Set([t.OpenParen, t.OpenBracket, t.OpenBrace]);
const CLOSERS = new Set([t.CloseParen, t.CloseBracket, t.CloseBrace]);
const WORDLIKE = [t.Name, t.Numeral, t.Quoted, t.True, t.False];
const ENDS_OPERAND = new Set([...WORDLIKE, ...CLOSERS]);
/** These start an operand, and cannot follow one. A sign or a bracket can do both. */
const ONLY_STARTS_OPERAND = new Set([...WORDLIKE, t.Not, t.Forall, t.Exists]);

export const endsOperand = (token: IToken | undefined): boolean =>
  token !== undefined && ENDS_OPERAND.has(token.tokenType);

const isWord = ({ tokenType, image }: IToken): boolean => tokenType === t.Name && WORDS.has(image);

/** What is unfinished inside one pair of brackets. */
interface Level {
  /** The `if`s that have no `then` yet. Some may be names. */
  readonly ifs: IToken[];
  elsesDue: number;
}

const newLevel = (): Level => ({ ifs: [], elsesDue: 0 });

/** Retypes the keywords, and drops the line ends beside them. All other layout has been done. */
export function markContextualWords(tokens: IToken[]): void {
  if (!tokens.some(isWord)) return;
  let levels = [newLevel()];
  const all = tokens.splice(0);
  all.forEach((token, index) => {
    const level = levels[levels.length - 1];
    const previous = tokens.at(-1);
    const [next, afterNext] = [all.at(index + 1), all.at(index + 2)];
    if (token.tokenType === t.LineEnd) {
      if (previous && t.contextualWords.includes(previous.tokenType) && next) {
        if (!tokenMatcher(next, t.StartsStatement) || tokenMatcher(next, t.Sense)) return;
      }
      if (next && isWord(next) && endsOperand(previous) && goesOn(level, next, afterNext)) return;
    }
    if (isWord(token)) {
      const following = next?.tokenType === t.LineEnd && token.image === "then" ? afterNext : next;
      const type = endsOperand(previous)
        ? afterOperand(level, token, following)
        : asOperand(level, token, next, afterNext);
      if (type) t.retype(token, type);
    } else if (OPENERS.has(token.tokenType)) levels.push(newLevel());
    else if (CLOSERS.has(token.tokenType) && levels.length > 1) levels.pop();
    else if (tokenMatcher(token, t.Separator)) levels = [newLevel()];
    tokens.push(token);
  });
}

const isKeyword = ({ tokenType }: IToken): boolean => tokenType === t.If;

/** Whether a line that starts with this word belongs to the statement before it. */
function goesOn({ ifs, elsesDue }: Level, word: IToken, next: IToken | undefined): boolean {
  if (word.image === "else") return elsesDue > 0;
  if (word.image !== "then" || !next) return false;
  if (tokenMatcher(next, t.Sense) || ifs.some(isKeyword)) return true;
  return ifs.length > 0 && ONLY_STARTS_OPERAND.has(next.tokenType);
}

function afterOperand(level: Level, word: IToken, next?: IToken): TokenType | undefined {
  const { ifs } = level;
  if (word.image === "default") return t.Default;
  if (word.image === "else") {
    level.elsesDue = Math.max(0, level.elsesDue - 1);
    return t.Else;
  }
  if (word.image !== "then") return undefined;
  if (ifs.length > 0 && !(next && tokenMatcher(next, t.Sense))) {
    const certain = ifs.findLastIndex(isKeyword);
    t.retype(ifs.splice(certain)[0], t.If);
    level.elsesDue++;
  }
  return t.Then;
}

function asOperand(
  level: Level,
  word: IToken,
  next?: IToken,
  afterNext?: IToken,
): TokenType | undefined {
  if (word.image !== "if" || !next) return undefined;
  const isObjective = afterNext !== undefined && tokenMatcher(afterNext, t.Sense);
  // In `… then if else …`, this is a name that the other word follows.
  const isFollowed =
    (next.image === "then" && (level.ifs.length > 0 || isObjective)) ||
    (next.image === "else" && level.elsesDue > 0);
  if (isFollowed) return undefined;
  level.ifs.push(word);
  return ONLY_STARTS_OPERAND.has(next.tokenType) ? t.If : undefined;
}
