// The CPLEX LP format.
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile } from "../syntax/source.js";
import {
  asLimit,
  emptyRow,
  Instance,
  quoted,
  type FileColumn,
  type FileRow,
  type OrderedSet,
} from "./instance.js";
import { LpScanner, type Relation } from "./lp-scanner.js";

/** A heading is a whole word, and no label or start of a bound. */
const heading = (words: string): RegExp =>
  new RegExp(`(${words})(?![^\\s\\\\])(?![ \\t]*[:<>=])`, "iy");

const MAXIMIZE = /max(imi[sz]e|imum)?(?![^\s\\:]):?/iy;
const MINIMIZE = /min(imi[sz]e|imum)?(?![^\s\\:]):?/iy;
const SUBJECT_TO =
  /(subject\s+to|such\s+that):?(?![^\s\\])|(s\.t\.|st\.?)(?![^\s\\])(?![ \t]*[:<>=])/iy;
const SECTIONS = {
  unknown: heading("general\\s+constraints?|gencons|pwl(obj)?|multi-objectives"),
  rows: heading("lazy\\s+constraints"),
  cuts: heading("user\\s+cuts"),
  bounds: heading("bounds?"),
  integers: heading("gen(erals?)?|integers?"),
  binaries: heading("bin(ary|aries)?"),
  semis: heading("semi-continuous|semis?"),
  sets: heading("sos"),
  end: heading("end"),
};
const ANY_SECTION = new RegExp(
  Object.values(SECTIONS)
    .map(({ source }) => source)
    .join("|"),
  "iy",
);
const COLON = /:(?!:)/y;
const SET_TYPE = /s[12]\s*::/iy;
const REVERSED = { "<=": ">=", ">=": "<=", "=": "=" } as const;

type Section = keyof typeof SECTIONS;

export function readLp(source: SourceFile): Instance {
  return new LpReader(source).read();
}

function limitTo(range: { lower: number; upper: number }, relation: Relation, value: number): void {
  if (relation !== "<=") range.lower = asLimit(value);
  if (relation !== ">=") range.upper = asLimit(value);
}

class LpReader {
  private readonly instance: Instance;
  private readonly scanner: LpScanner;
  private readonly binaries = new Set<FileColumn>();

  constructor(source: SourceFile) {
    this.instance = new Instance(source);
    this.scanner = new LpScanner(source);
  }

  read(): Instance {
    const { scanner, instance } = this;
    this.objective();
    let section: Section = "rows";
    while (section !== "end" && !scanner.isAtEnd) {
      const next = this.section(section);
      if (next) section = next;
      else this.statement(section);
    }
    if (section !== "end") {
      const reading = "this file has no `End`, and may have been cut short";
      instance.doubt(
        reading,
        "SCIP reads it, and HiGHS refuses it",
        scanner.spanFrom(instance.source.text.trimEnd().length),
      );
    } else if (!scanner.isAtEnd) {
      const reading = "the text after `End` is ignored";
      instance.doubt(
        reading,
        "SCIP does so too, and HiGHS may refuse the file",
        scanner.spanFrom(scanner.offset),
      );
    }
    for (const column of this.binaries) this.makeBinary(column);
    return instance.finish();
  }

  private section(current: Section): Section | undefined {
    const { scanner } = this;
    if (!scanner.sees(ANY_SECTION)) return undefined;
    // In a list of names, a column may be called `gen` or `bin`.
    const isList = current === "integers" || current === "binaries" || current === "semis";
    if (isList && !scanner.startsLine && !scanner.sees(/end\s*$/iy)) return undefined;
    const start = scanner.offset;
    const section = (Object.keys(SECTIONS) as Section[]).find((each) =>
      scanner.take(SECTIONS[each]),
    );
    if (section !== "unknown") return section;
    return fail("bad-file", "qlac does not read this section", scanner.spanFrom(start));
  }

  private statement(section: Section): void {
    if (section === "rows") this.instance.addRow(this.constraint());
    // A user's cut removes no solution.
    else if (section === "cuts") this.constraint();
    else if (section === "bounds") this.bound();
    else if (section === "sets") this.orderedSet();
    else {
      const column = this.instance.columns[this.declaredColumn()];
      if (section === "semis") column.isSemi = true;
      else column.integer = true;
      if (section === "binaries") this.binaries.add(column);
    }
  }

  private objective(): void {
    const { scanner, instance } = this;
    if (scanner.take(MAXIMIZE)) instance.sense = "maximize";
    else if (!scanner.take(MINIMIZE)) scanner.expected("`Minimize` or `Maximize`");
    const start = scanner.offset;
    const endsHere = (): boolean =>
      scanner.isAtEnd || scanner.sees(SUBJECT_TO) || scanner.sees(ANY_SECTION);
    const row = emptyRow(endsHere() ? undefined : this.label(), scanner.spanFrom(start));
    if (!endsHere()) this.sum(row, true);
    row.span = scanner.spanFrom(start);
    instance.objective = row;
    if (!endsHere()) scanner.expected("`+`, `-` or `Subject To`");
    scanner.take(SUBJECT_TO);
  }

  private label(): string | undefined {
    const { scanner } = this;
    return scanner.attempt(() => {
      const name = scanner.name() ?? scanner.take(/\d[\w.]*/y);
      return scanner.take(COLON) && name;
    });
  }

  private column(): number {
    const { scanner } = this;
    const start = scanner.offset;
    const name = scanner.name() ?? scanner.expected("a variable");
    return this.instance.find(name) ?? this.instance.column(name, scanner.spanFrom(start));
  }

  private declaredColumn(): number {
    const { instance } = this;
    const count = instance.columns.length;
    const column = this.column();
    if (column < count) return column;
    const reading = "this variable stands in no row and no bound, and is added";
    instance.doubt(
      reading,
      "HiGHS adds it too, and SCIP refuses the file",
      instance.columns[column].span,
    );
    return column;
  }

  private constraint(): FileRow {
    const { scanner, instance } = this;
    const start = scanner.offset;
    const row = emptyRow(this.label(), scanner.spanFrom(start));
    row.when = this.indicator();
    const before = this.limitBefore();
    // HiGHS and SCIP both write a row that has no terms.
    if (!scanner.sees(/[<>=]/y)) this.sum(row, false);
    const relation = scanner.relation();
    if (before) limitTo(row, ...before);
    if (relation) limitTo(row, relation, scanner.limit() ?? scanner.expected("a number"));
    else if (!before) scanner.expected("`+`, `-`, `<=`, `>=` or `=`");
    row.span = scanner.spanFrom(start);
    if (row.constant !== 0) {
      const reading = "a constant on the left is moved to the right";
      instance.doubt(reading, "HiGHS drops it, and SCIP refuses the file", row.span);
    }
    return row;
  }

  private indicator(): FileRow["when"] {
    const { scanner, instance } = this;
    const start = scanner.offset;
    return scanner.attempt(() => {
      const name = scanner.name();
      const value = name && scanner.relation() === "=" ? scanner.limit() : undefined;
      if (value !== undefined && scanner.sees(/<-/y)) {
        scanner.expected("`->`, the only arrow that qlac reads");
      }
      if (value === undefined || !scanner.take(/->/y)) return undefined;
      const span = scanner.spanFrom(start);
      if (value !== 0 && value !== 1)
        fail("bad-file", `an indicator is 0 or 1, not ${value}`, span);
      return { column: instance.column(name!, span), value, span };
    });
  }

  /** As in `2 <= x`, turned round. A number that another follows is a row without terms. */
  private limitBefore(): [Relation, number] | undefined {
    const { scanner } = this;
    return scanner.attempt(() => {
      const value = scanner.limit();
      const relation = value === undefined ? undefined : scanner.relation();
      if (!relation || scanner.sees(/[+-]?\s*[\d.]+(e[+-]?\d+)?[ \t]*([\r\n\\]|$)/iy))
        return undefined;
      return [REVERSED[relation], value!];
    });
  }

  private sum(row: FileRow, isObjective: boolean): void {
    const { scanner } = this;
    for (let sign: number | undefined = scanner.sign() ?? 1; sign; sign = scanner.sign()) {
      if (scanner.take(/\[/y)) {
        this.squares(row, sign, isObjective);
        continue;
      }
      const number = scanner.number();
      const isConstant =
        number !== undefined &&
        !scanner.take(/\*/y) &&
        (scanner.isAtEnd ||
          scanner.sees(/[+\-<>=]/y) ||
          (isObjective && (scanner.sees(SUBJECT_TO) || scanner.sees(ANY_SECTION))));
      if (isConstant) row.constant += sign * number;
      else this.instance.addTerm(row, this.column(), sign * (number ?? 1));
    }
  }

  /** `[ 2 x ^ 2 + x * y ]`, which in the objective is followed by `/ 2`. */
  private squares(row: FileRow, outerSign: number, isObjective: boolean): void {
    const { scanner } = this;
    const factor = isObjective ? outerSign / 2 : outerSign;
    let sign = scanner.sees(/\]/y) ? undefined : (scanner.sign() ?? 1);
    for (; sign; sign = scanner.sign()) {
      const coefficient = factor * sign * (scanner.number() ?? 1);
      const first = this.column();
      const isSquare = scanner.take(/\^\s*2(\.0*)?(?![\d.])/y);
      if (!isSquare && !scanner.take(/\*/y)) scanner.expected("`^ 2` or `*`");
      this.instance.addProduct(row, {
        first,
        second: isSquare ? first : this.column(),
        coefficient,
      });
    }
    if (!scanner.take(/\]/y)) scanner.expected("`+`, `-` or `]`");
    if (isObjective && !scanner.take(/\/\s*2(\.0*)?(?![\d.])/y)) scanner.expected("`/ 2`");
  }

  private bound(): void {
    const { scanner, instance } = this;
    const start = scanner.offset;
    const before = scanner.attempt((): [Relation, number] | undefined => {
      const value = scanner.limit();
      const relation = value === undefined ? undefined : scanner.relation();
      return relation && [REVERSED[relation], value!];
    });
    const column = instance.columns[this.column()];
    if (before) limitTo(column, ...before);
    const relation = scanner.relation();
    if (relation) limitTo(column, relation, scanner.limit() ?? scanner.expected("a number"));
    else if (!before) {
      if (!scanner.take(/free(?![^\s\\])/iy)) scanner.expected("`<=`, `>=`, `=` or `free`");
      if (column.upper < Infinity) {
        const reading = "`free` takes an earlier upper bound away";
        instance.doubt(reading, "so it does in HiGHS, but SCIP keeps it", scanner.spanFrom(start));
      }
      [column.lower, column.upper] = [-Infinity, Infinity];
    }
    if (!before && relation === "<=") instance.noteUpperBound(column, scanner.spanFrom(start));
  }

  private makeBinary(column: FileColumn): void {
    const { lower, upper, span, name } = column;
    if (lower < 0 || (upper > 1 && upper < Infinity)) {
      const others = `SCIP does so too, but HiGHS keeps the bounds of ${quoted(name)}`;
      this.instance.doubt("a binary with wider bounds is held to 0 and 1", others, span);
    }
    [column.lower, column.upper] = [Math.max(lower, 0), Math.min(upper, 1)];
  }

  /** `name: S2:: x:1 y:2`. */
  private orderedSet(): void {
    const { scanner, instance } = this;
    const start = scanner.offset;
    const name = scanner.sees(SET_TYPE) ? undefined : this.label();
    const type = scanner.take(SET_TYPE) ?? scanner.expected("`S1::` or `S2::`");
    const span = scanner.spanFrom(start);
    const set: OrderedSet = { name, span, type: type[1] === "1" ? 1 : 2, members: [] };
    instance.addSet(set);
    const member = (): true | undefined => {
      const column = this.label();
      const weight = column === undefined ? undefined : scanner.limit();
      if (weight === undefined) return undefined;
      instance.addMember(set, instance.column(column!, span), weight);
      return true;
    };
    while (scanner.attempt(member));
  }
}
