import fc from "fast-check";

/** Stands where a line may end. Any other space may be a line end only inside brackets. */
const BREAK = "§";

const pick = (words: string) => fc.constantFrom(...words.split(" "));
const joined = (...parts: (string | fc.Arbitrary<string>)[]) =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part)))
    .map((texts) => texts.join(" "));
const listOf = (item: fc.Arbitrary<string>, minLength = 1, maxLength = 3) =>
  fc.array(item, { minLength, maxLength }).map((items) => items.join(` , ${BREAK} `));
const optional = (part: fc.Arbitrary<string>) => fc.oneof(fc.constant(""), part);
const enclosed = (opener: string, inside: fc.Arbitrary<string>, closer: string) =>
  inside.map((text) =>
    `${opener} ${text} ${closer}`.replaceAll(" ", ` ${BREAK} `).replace(/(§ +)+/g, "§ "),
  );

const name = pick("x y_1 a_i_j цена λ 变量 inf format a_rather_long_name_for_a_variable");
const number = pick("0 3 42 0.5 .5 2. 1e-3 6.02E23 123456.789");

const pattern = enclosed("(", listOf(name, 2), ")");

const { expression, binders, range } = fc.letrec<Record<string, string>>((tie) => {
  const mostly = (simple: fc.Arbitrary<string>, ...others: fc.Arbitrary<string>[]) =>
    fc.oneof(
      { depthIdentifier: "expression", depthSize: "small", withCrossShrink: true, maxDepth: 22 },
      { arbitrary: simple, weight: 2 * others.length },
      ...others,
    );
  const generator = joined(tie("expression"), "for", tie("binders"));
  const entries = fc.oneof(listOf(tie("expression"), 0), generator);
  const row = enclosed("[", listOf(joined(optional(pick("- −")), number), 1, 12), "]");
  return {
    primary: mostly(
      fc.oneof(name, number),
      pick('true false "Oslo" "#""1"'),
      enclosed("(", listOf(tie("expression"), 2), ")"),
      enclosed(
        "(",
        joined("if", tie("sum"), "then", tie("expression"), "else", tie("expression")),
        ")",
      ),
      enclosed(
        "(",
        enclosed("{", fc.oneof(generator, listOf(joined(tie("sum"), ":", tie("sum")))), "}"),
        ")",
      ),
      enclosed("(", tie("expression"), ")"),
      enclosed("[", entries, "]"),
      enclosed("[", listOf(row), "]"),
      enclosed("[", listOf(enclosed("[", listOf(number), "]"), 1, 6), "]"),

      joined(name, enclosed("(", entries, ")")),
      joined(name, enclosed("[", listOf(tie("expression")), "]")),
    ),
    factor: mostly(
      tie("primary"),
      joined(pick("- − +"), tie("factor")),
      joined(tie("primary"), "^", BREAK, tie("factor")),
    ),
    sum: mostly(
      tie("factor"),
      joined(tie("factor"), pick("+ - − * · ⋅ /"), BREAK, tie("sum")),
      joined(tie("sum"), pick("+ *"), BREAK, tie("sum")),
    ),
    range: mostly(tie("sum"), joined(tie("sum"), "..", BREAK, tie("sum"))),
    comparison: mostly(
      tie("range"),
      joined(tie("range"), pick("= == <= ≤ >= ≥ < > != ≠ in ∈"), BREAK, tie("range")),
      joined(tie("range"), "in {", listOf(tie("expression"), 0), "}"),
      joined(tie("range"), "<=", BREAK, tie("range"), "<", BREAK, tie("range")),
    ),
    expression: mostly(
      tie("comparison"),
      joined(pick("not ¬"), tie("expression")),
      joined(tie("comparison"), BREAK, pick("and ∧ or ∨ xor => ⇒ <=> ⇔"), BREAK, tie("expression")),
      joined(pick("forall exists"), tie("binders"), ":", BREAK, tie("expression")),
    ),
    binders: joined(
      listOf(joined(fc.oneof(name, pattern), pick("in ∈"), BREAK, tie("range")), 1, 2),
      optional(joined(BREAK, "where", BREAK, tie("expression"))),
    ),
  };
});

const label = optional(joined(name, ":", BREAK));
const over = optional(joined(BREAK, "over", BREAK, binders));
const variable = joined(name, optional(enclosed("[", fc.oneof(listOf(range), binders), "]")));
const separator = fc.constantFrom(";", "\n", "\n\n\n", " # after\n", "\n# between\n\n", ";\n");

const { statements } = fc.letrec<Record<string, string>>((tie) => ({
  statement: fc.oneof(
    { maxDepth: 2 },
    joined(label, name, pick("<= ="), BREAK, range, optional(joined("or", expression)), over),
    joined(label, "(", expression, ")", over),
    joined(pick("param set let"), variable, "=", BREAK, expression),
    joined("param", listOf(variable), optional(joined("default", BREAK, range))),
    joined("set", listOf(name), optional(joined("in", BREAK, range))),
    joined("let", name, "= if", name, BREAK, "then", BREAK, range, BREAK, "else", BREAK, range),
    joined(
      "var",
      listOf(variable),
      optional(pick("integer binary")),
      optional(fc.oneof(joined(pick("in >= ≤"), BREAK, range), joined(">=", range, ", <=", range))),
    ),
    joined("def", name, enclosed("(", listOf(name, 0), ")"), "=", BREAK, expression),
    joined("import", pick('"std/lcp" "./#1;ü.qla"')),
    joined(pick("minimize maximize"), expression, over),
    joined("minimize", range, BREAK, "then", BREAK, "maximize", range, over),
    joined(label, "forall", binders, "{", optional(separator), tie("statements"), "}"),
  ),
  statements: fc
    .tuple(
      fc.array(fc.tuple(tie("statement"), separator), { maxLength: 3 }),
      optional(tie("statement")),
    )
    .map((parts) => parts.flat(2).join("")),
}));

const filler = fc.oneof(
  { arbitrary: fc.constant(""), weight: 30 },
  fc.constantFrom("\n", "\t\u00a0", "\n\n  ", "# c, (d  \n", "\n # é\n\n# f\n"),
);

/** Texts that follow the grammar, with line ends and comments wherever those may stand. */
export const wellFormedText = fc
  .tuple(statements, fc.array(filler, { minLength: 37, maxLength: 37 }))
  .map(([text, fillers]) => {
    let used = 0;
    return text.replaceAll(BREAK, () => fillers[used++ % fillers.length]);
  });

const anyToken = pick(
  'if then else default param set var let def import minimize forall exists for over where in and or not integer x 1 2.5 "a" " ( ) [ ] { } , : ; \n \r # = <= != => .. . + - * ^ $ \0 \ud800 😀',
);

/** Arbitrary text, runs of tokens, and well-formed texts with a piece replaced. */
export const anyText = fc.oneof(
  fc.string({ unit: "binary" }),
  fc.array(anyToken, { maxLength: 30, size: "max" }).map((tokens) => tokens.join(" ")),
  fc.tuple(wellFormedText, fc.nat(), fc.nat(8), anyToken).map(([text, place, length, token]) => {
    const start = place % (text.length + 1);
    return text.slice(0, start) + token + text.slice(start + length);
  }),
);
