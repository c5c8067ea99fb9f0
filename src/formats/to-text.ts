// An instance as a model in the language, for a person to read and to go on from.
import type { Linear } from "../model/affine.js";
import { spellings } from "../syntax/tokens.js";
import type { FileColumn, Instance } from "./instance.js";
import { boundsOf, statementsOf, sumOf, truthOf, type Range, type Sum } from "./statements.js";

const WIDTH = 100;
/** The keywords, and a constant that the text needs and that a name would hide. */
const RESERVED = new Set([...spellings.values(), "inf"].flat());
const LONGEST_NAME = 255;

function isName(text: string): boolean {
  return (
    text.length <= LONGEST_NAME &&
    /^\p{L}[\p{L}\d_]*$/u.test(text) &&
    text === text.normalize() &&
    !RESERVED.has(text)
  );
}

/** Keeps each name that is legal. `x(1,2)` becomes `x_1_2`, and `17` becomes the prefix and `17`. */
function legalNames(wanted: readonly string[], prefix: string): string[] {
  const kept = new Set(wanted.filter(isName));
  const uses = new Map<string, number>();
  return wanted.map((text) => {
    const words =
      text
        .slice(0, LONGEST_NAME)
        .normalize()
        .match(/[\p{L}\d]+/gu)
        ?.join("_") ?? "";
    const stem = isName(text)
      ? text
      : isName(words)
        ? words
        : /^\p{L}/u.test(words)
          ? `${words}_`
          : prefix + words;
    let [name, count] = [stem, uses.get(stem) ?? 1];
    while (uses.has(name) || (name !== text && kept.has(name))) name = `${stem}_${++count}`;
    uses.set(name, 1).set(stem, count);
    return name;
  });
}

/** A statement goes on after an operator or a comma, so each word but the last ends in one. */
function wrapped(words: readonly string[]): string {
  let width = 0;
  const spaced = words.map((word, k) => {
    const breaks = k > 0 && width + word.length >= WIDTH;
    width = (breaks ? 2 : width + 1) + word.length;
    return k === 0 ? word : breaks ? `\n  ${word}` : ` ${word}`;
  });
  return spaced.join("");
}

/** Puts the operator at the end of each part but the last. */
function joinedBy(operator: string, parts: readonly (readonly string[])[]): string[] {
  return parts.flatMap((words, k) =>
    k < parts.length - 1 ? words.with(-1, words.at(-1) + operator) : words,
  );
}

function numeral(value: number): string {
  return String(value).replace("Infinity", "inf").replace("e+", "e");
}

function domainOf(column: FileColumn): string {
  const [lower, upper] = boundsOf(column);
  if (column.integer && lower === 0 && upper === 1) return " binary";
  const isFree = lower === -Infinity && upper === Infinity;
  return (
    (column.integer ? " integer" : "") +
    (isFree ? "" : ` in [${numeral(lower)}, ${numeral(upper)}]`)
  );
}

function commented(text: string): string {
  return `# ${text.replace(/[\p{Cc}\u2028\u2029]/gu, " ")}`;
}

export function toText(instance: Instance): string {
  const { columns, objective, sense, source } = instance;
  const names = legalNames(
    columns.map(({ name }) => name),
    "x",
  );
  const statements = [...statementsOf(instance)];
  const labels = legalNames(
    statements.flatMap(({ label }) => label ?? []),
    "row",
  ).values();

  const termsOf = ({ indices, coefficients }: Linear): [number, string][] =>
    indices.map((j, k) => [coefficients[k], names[j]]);
  const termWords = (terms: readonly [number, string][]): string[] =>
    terms.map(([factor, name], k) => {
      const size = numeral(Math.abs(factor));
      const text = !name ? size : size === "1" ? name : `${size}*${name}`;
      const operator = k === terms.length - 1 ? "" : terms[k + 1][0] < 0 ? " -" : " +";
      return (k === 0 && factor < 0 ? "-" : "") + text + operator;
    });
  const sumWords = (sum: Sum): string[] => {
    const products = sum.products.map(({ first, second, coefficient }): [number, string] => [
      coefficient,
      first === second ? `${names[first]}^2` : `${names[first]}*${names[second]}`,
    ]);
    const terms = [...termsOf(sum), ...products];
    return termWords(
      sum.constant !== 0 || terms.length === 0 ? [...terms, [sum.constant, ""]] : terms,
    );
  };
  const rangeWords = (range: Range): string[] => {
    const truth = truthOf(range);
    if (truth !== undefined) return [String(truth)];
    const [words, lower, upper] = [
      sumWords(range.sum),
      [numeral(range.lower)],
      [numeral(range.upper)],
    ];
    if (range.lower === range.upper) return joinedBy(" =", [words, upper]);
    if (range.upper === Infinity) return joinedBy(" >=", [words, lower]);
    return joinedBy(" <=", range.lower === -Infinity ? [words, upper] : [lower, words, upper]);
  };

  const domains = columns.map(domainOf);
  const declarations: string[] = [];
  for (let first = 0, end = 1; first < columns.length; first = end++) {
    while (domains[end] === domains[first]) end++;
    const words = joinedBy(
      ",",
      names.slice(first, end).map((name) => [name]),
    );
    declarations.push(wrapped(words.with(0, `var ${words[0]}`)) + domains[first]);
  }
  const constraints = statements.map(({ label, disjuncts }) => {
    const words = joinedBy(
      " or",
      disjuncts.map((ranges) => joinedBy(" and", ranges.map(rangeWords))),
    );
    return wrapped(label === undefined ? words : [`${labels.next().value}:`, ...words]);
  });
  const goal = objective ? sumWords(sumOf(objective)) : [];
  const renamed = columns.flatMap(({ name }, j) =>
    name === names[j] ? [] : commented(`${names[j]} is ${name}`),
  );
  const paragraphs = [
    [commented(`Converted from ${source.name.replace(/^.*[\\/]/, "")}.`)],
    declarations,
    objective ? [wrapped(goal.with(0, `${sense} ${goal[0]}`))] : [],
    constraints,
    renamed,
  ];
  return `${paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
