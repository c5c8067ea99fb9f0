// The MPS format, free and fixed, with the sections that CPLEX added.
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import {
  asLimit,
  emptyRow,
  Instance,
  quoted,
  type FileColumn,
  type FileRow,
  type OrderedSet,
} from "./instance.js";

const NUMBER = /^[+-]?((\d+(\.\d*)?|\.\d+)([ed][+-]?\d+)?|inf(inity)?)$/i;
/** Where the fields of a fixed line start and end. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
];
const HEADING_WITH_WORDS = /^(NAME|OBJSENSE|OBJSENS|OBJNAME|QCMATRIX|QSECTION)$/;
const BOUNDS_WITH_VALUE = /^(UP|LO|FX|LI|UI)$/;

/** A row while it is read: its limits follow from its type, its side and its range. */
interface Declared {
  readonly row: FileRow;
  readonly type: string;
  side?: number;
  range?: number;
}

/** Only the fixed form can have spaces in names, and those make a line fail in the free form. */
export function readMps(source: SourceFile): Instance {
  const faults: DiagnosticError[] = [];
  for (const split of [freeFields, fixedFields]) {
    try {
      return new MpsReader(source, split).read();
    } catch (thrown) {
      if (!(thrown instanceof DiagnosticError) || thrown.diagnostics[0].code !== "bad-file")
        throw thrown;
      faults.push(thrown);
    }
  }
  const [free, fixed] = faults.map(({ diagnostics }) => diagnostics[0].span!.start);
  throw faults[fixed > free ? 1 : 0];
}

function freeFields(line: string): string[] {
  return line.trim().split(/\s+/, 8);
}

/** A line that has text between the fields is not a fixed one. */
function fixedFields(line: string): string[] {
  const isFixed = FIXED_FIELDS.every(
    ([start], k) => !line.slice(FIXED_FIELDS[k - 1]?.[1] ?? 0, start).trim(),
  );
  if (!isFixed) return freeFields(line);
  const fields = FIXED_FIELDS.map(([start, end]) => line.slice(start, end).trim());
  // The last number may run on, and after it cards were numbered.
  fields[5] = /^\s*(\S*)/.exec(fields[4] ? line.slice(FIXED_FIELDS[5][0]) : "")![1];
  return fields.filter((field) => field !== "");
}

class MpsReader {
  private readonly instance: Instance;
  private readonly rows = new Map<string, Declared>();
  /** For RHS, RANGES and BOUNDS: the name of the first vector, which is the one that counts. */
  private readonly vectors = new Map<string, string>();
  /** Integer columns that no bound has named yet. */
  private readonly binaries = new Set<FileColumn>();
  private readonly bounded = { lower: new Set<FileColumn>(), upper: new Set<FileColumn>() };
  private objectiveName: string | undefined;
  private isInteger = false;
  private section = "";
  /** What follows the heading on its line. */
  private argument = "";
  private span: Span;

  private readonly sections: Record<string, (fields: string[]) => void> = {
    NAME: () => this.refuse("expected `ROWS`"),
    OBJSENSE: (fields) => this.sense(fields),
    OBJSENS: (fields) => this.sense(fields),
    OBJNAME: ([name]) => (this.objectiveName = name),
    ROWS: (fields) => this.row(fields),
    LAZYCONS: (fields) => this.row(fields),
    // A user's cut removes no solution, so it is read as a row without limits.
    USERCUTS: ([, ...rest]) => this.row(["N", ...rest]),
    COLUMNS: (fields) => this.entries(fields),
    RHS: (fields) => this.vector(fields, "side"),
    RANGES: (fields) => this.vector(fields, "range"),
    BOUNDS: (fields) => this.bound(fields),
    SOS: (fields) => this.orderedSet(fields),
    // One triangle of Q, or all of it, in x·Qx/2. A row has all of Q, and is not halved.
    QUADOBJ: (fields) => this.product(fields, 0.5, 1),
    QSECTION: (fields) => this.product(fields, 0.5, 1),
    QMATRIX: (fields) => this.product(fields, 0.5, 0.5),
    QCMATRIX: (fields) => this.product(fields, 1, 1),
    INDICATORS: (fields) => this.indicator(fields),
    ENDATA: () => {},
  };

  constructor(
    private readonly source: SourceFile,
    private readonly split: (line: string) => string[],
  ) {
    this.instance = new Instance(source);
    this.span = { source, start: 0, end: 0 };
  }

  read(): Instance {
    const { source } = this;
    for (const { 0: line, index: start } of source.text.matchAll(/[^\r\n]+/g)) {
      if (!line.trim()) continue;
      this.span = { source, start, end: start + line.length };
      if (line.startsWith("*")) this.comment(line);
      else if (!this.heading(line)) {
        if (!this.section)
          this.refuse("expected a section of an MPS file, such as `NAME` or `ROWS`");
        this.sections[this.section](this.split(line));
      }
      if (this.section === "ENDATA") return this.finish();
    }
    return this.refuse("the file ends without `ENDATA`, and may have been cut short");
  }

  private refuse(message: string): never {
    return fail("bad-file", message, this.span);
  }

  private doubt(reading: string, others: string): void {
    this.instance.doubt(reading, others, this.span);
  }

  private comment(line: string): void {
    if (!/^\*SENSE:Max/i.test(line)) return;
    this.doubt(
      "this comment does not set the sense",
      "PuLP means it to, but solvers need an OBJSENSE section",
    );
  }

  /** Headings start at the margin, but in a free file so may other lines. */
  private heading(line: string): boolean {
    if (/^\s/.test(line)) return false;
    const [first, ...rest] = freeFields(line);
    const word = first.toUpperCase();
    if (!Object.hasOwn(this.sections, word)) {
      const isWordAlone = rest.length === 0 && this.section && !this.section.startsWith("OBJ");
      return isWordAlone ? this.refuse(`qlac does not read a section ${quoted(first)}`) : false;
    }
    const takesWords = HEADING_WITH_WORDS.test(word) && (word !== "NAME" || this.rows.size === 0);
    if (rest.length > 0 && !takesWords) return false;
    [this.section, this.argument] = [word, line.slice(first.length).trim()];
    if (word.startsWith("OBJ") && rest.length > 0) this.sections[word](rest);
    return true;
  }

  private number(text: string | undefined): number {
    if (text === undefined) this.refuse("this line lacks a number");
    if (!NUMBER.test(text)) this.refuse(`expected a number, but found ${quoted(text)}`);
    return Number(text.replace(/d/i, "e").replace(/inf.*/i, "Infinity"));
  }

  private finite(text: string | undefined): number {
    const value = this.number(text);
    return Number.isFinite(value) ? value : this.refuse(`${quoted(text!)} is too large a number`);
  }

  private declared(name: string): Declared {
    return this.rows.get(name) ?? this.refuse(`there is no row ${quoted(name)}`);
  }

  private column(name: string): number {
    return this.instance.find(name) ?? this.refuse(`there is no column ${quoted(name)}`);
  }

  /** A field that starts with `$` opens a comment, unless it is a row's name. */
  private withoutComment(fields: string[]): string[] {
    const at = fields.findIndex((field, k) => k > 1 && field[0] === "$" && !this.rows.has(field));
    return at < 0 ? fields : fields.slice(0, at);
  }

  private sense([word]: string[]): void {
    const sense = /^(max|min)(imi[sz]e)?$/i.exec(word) ?? this.refuse("expected `MAX` or `MIN`");
    this.instance.sense = sense[1].toLowerCase() === "max" ? "maximize" : "minimize";
  }

  private row(given: string[]): void {
    const { instance } = this;
    const fields = this.withoutComment(given);
    const [type, name] = [fields[0]?.toUpperCase(), fields[1]];
    if (fields.length !== 2 || !/^[NELG]$/.test(type))
      this.refuse("expected `N`, `E`, `L` or `G`, and a row's name");
    if (this.rows.has(name)) this.refuse(`there are two rows ${quoted(name)}`);
    const row = emptyRow(name, this.span);
    this.rows.set(name, { row, type });
    const isObjective =
      type === "N" && this.section === "ROWS" && name === (this.objectiveName ?? name);
    if (isObjective && !instance.objective) instance.objective = row;
    else instance.addRow(row);
  }

  private entries(given: string[]): void {
    const { instance } = this;
    const fields = this.withoutComment(given);
    if (/^'MARKER'$/i.test(fields[1]) || (/^MARKER$/i.test(fields[1]) && !NUMBER.test(fields[2]))) {
      const kind =
        /^'?INT(ORG|END)'?$/i.exec(fields[2]) ?? this.refuse("expected 'INTORG' or 'INTEND'");
      return void (this.isInteger = kind[1].toUpperCase() === "ORG");
    }
    if (fields.length !== 3 && fields.length !== 5) {
      this.refuse("expected a column, and then one or two rows, each with a number");
    }
    const count = instance.columns.length;
    const index = instance.column(fields[0], this.span);
    if (index < count - 1) {
      this.doubt(
        "the entries of this column stand apart, and are joined",
        "HiGHS makes two columns, and SCIP refuses the file",
      );
    } else if (index === count && this.isInteger) {
      instance.columns[index].integer = true;
      this.binaries.add(instance.columns[index]);
    }
    for (let k = 1; k < fields.length; k += 2) {
      const { row } = this.declared(fields[k]);
      if (row.indices.at(-1) === index) {
        this.doubt(
          "two entries of one row and column are added",
          "SCIP adds them too, and HiGHS takes the first",
        );
      }
      instance.addTerm(row, index, this.finite(fields[k + 1]));
    }
  }

  private isInFirstVector(name: string): boolean {
    const { vectors, section } = this;
    if (!vectors.has(section)) vectors.set(section, name);
    if (vectors.get(section) === name) return true;
    this.doubt(
      `only the first vector of ${section} is read`,
      "SCIP does so too, and HiGHS reads them all",
    );
    return false;
  }

  private vector(given: string[], kind: "side" | "range"): void {
    const fields = this.withoutComment(given);
    if (fields.length < 2 || fields.length > 5)
      this.refuse("expected one or two rows, each with a number");
    const first = fields.length % 2;
    const counts = first === 0 || this.isInFirstVector(fields[0]);
    for (let k = first; k < fields.length; k += 2) {
      const declared = this.declared(fields[k]);
      const isConstant = declared.row === this.instance.objective;
      const value = isConstant ? this.finite(fields[k + 1]) : asLimit(this.number(fields[k + 1]));
      if (!counts) continue;
      if (declared[kind] !== undefined) this.repeated();
      declared[kind] = value;
    }
  }

  private repeated(): void {
    this.doubt(
      "a value that is given twice is the last one",
      "so it is in SCIP, but for `BV`, and HiGHS takes the first",
    );
  }

  private bound([word = "", ...fields]: string[]): void {
    const { instance } = this;
    const type = word.toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.test(type);
    if (fields.length === 0 || fields.length > 3)
      this.refuse("expected a bound's type, a column and a number");
    const isNamed =
      fields.length === 3 ||
      (fields.length === 2 &&
        (!NUMBER.test(fields[1]) || (!needsValue && instance.find(fields[1]) !== undefined)));
    const [name, text] = fields.slice(Number(isNamed));
    const value = needsValue || text !== undefined ? asLimit(this.number(text)) : Infinity;
    const limits = limitsOf(type, value) ?? this.refuse(`${quoted(word)} is no type of bound`);
    if (isNamed && !this.isInFirstVector(fields[0])) return;
    if (instance.find(name) === undefined) {
      this.doubt(
        "this column is not in COLUMNS, and is added",
        "HiGHS and SCIP add it too, but CBC and GLPK refuse the file",
      );
    }
    const column = instance.columns[instance.column(name, this.span)];
    this.binaries.delete(column);
    const ends = (["lower", "upper"] as const).filter((end) => limits[end] !== undefined);
    const isRepeated = ends.some((end) => this.bounded[end].has(column));
    if (isRepeated && ends.some((end) => column[end] !== limits[end])) this.repeated();
    for (const end of ends) this.bounded[end].add(column);
    Object.assign(column, limits);
    column.integer ||= /^(BV|LI|UI|SI)$/.test(type);
    column.isSemi ||= /^S[CI]$/.test(type);
    instance.noteUpperBound(column, this.span);
  }

  /** ` S1 name` or ` S1 SOS name priority`, and then ` column weight` or ` name column weight`. */
  private orderedSet(fields: string[]): void {
    const { instance, span } = this;
    const isMember = instance.find(fields[0]) !== undefined && NUMBER.test(fields[1]);
    const isNamedMember =
      fields.length === 3 &&
      fields[0] === instance.sets.at(-1)?.name &&
      instance.find(fields[1]) !== undefined;
    if (/^S[12]$/i.test(fields[0]) && !isMember && !isNamedMember) {
      const name = (fields[1] === "SOS" && fields[2]) || fields[1];
      return instance.addSet({ name, span, type: fields[0][1] === "1" ? 1 : 2, members: [] });
    }
    const set: OrderedSet = instance.sets.at(-1) ?? this.refuse("expected `S1` or `S2`");
    const last = fields.at(-1) ?? "";
    const hasColon = !NUMBER.test(last) && last.includes(":") && instance.find(last) === undefined;
    const [name = "", weight] = hasColon ? last.split(/:(?=[^:]*$)/) : fields.slice(-2);
    instance.addMember(
      set,
      this.column(name),
      weight === undefined ? set.members.length : this.finite(weight),
    );
  }

  private product(fields: string[], ofSquare: number, ofProduct: number): void {
    const { instance, argument, section } = this;
    if (fields.length !== 3 && fields.length !== 5)
      this.refuse("expected two columns and a number");
    const isOfRow = section === "QCMATRIX" || argument !== "";
    const row = isOfRow
      ? this.declared(argument).row
      : (instance.objective ??= emptyRow(undefined, this.span));
    const first = this.column(fields[0]);
    for (let k = 1; k < fields.length; k += 2) {
      const second = this.column(fields[k]);
      const coefficient = (first === second ? ofSquare : ofProduct) * this.finite(fields[k + 1]);
      instance.addProduct(row, { first, second, coefficient });
    }
  }

  private indicator(fields: string[]): void {
    if (fields.length !== 4 || fields[0].toUpperCase() !== "IF")
      this.refuse("expected `IF`, a row, a column and 0 or 1");
    const { row, type } = this.declared(fields[1]);
    const value = this.number(fields[3]);
    if (value !== 0 && value !== 1) this.refuse(`an indicator is 0 or 1, not ${value}`);
    if (type === "N" || row.when)
      this.refuse(`the row ${quoted(fields[1])} cannot take this indicator`);
    row.when = { column: this.column(fields[2]), value, span: this.span };
  }

  private finish(): Instance {
    const { instance, objectiveName } = this;
    if (objectiveName && !instance.objective)
      this.refuse(`there is no row ${quoted(objectiveName)} of type N`);
    for (const { row, type, side = 0, range } of this.rows.values()) {
      if (row === instance.objective) row.constant = 0 - side;
      if (type !== "N") [row.lower, row.upper] = rangeOf(type, side, range);
    }
    for (const column of this.binaries) column.upper = 1;
    return instance.finish();
  }
}

function limitsOf(type: string, value: number): { lower?: number; upper?: number } | undefined {
  if (/^(UP|UI|SC|SI)$/.test(type)) return { upper: value };
  if (/^(LO|LI)$/.test(type)) return { lower: value };
  return {
    FX: { lower: value, upper: value },
    FR: { lower: -Infinity, upper: Infinity },
    MI: { lower: -Infinity },
    PL: { upper: Infinity },
    BV: { lower: 0, upper: 1 },
  }[type];
}

/** A range reaches away from the side. That of an equation does so in the direction of its sign. */
function rangeOf(type: string, side: number, range?: number): [number, number] {
  const width = Math.abs(range ?? (type === "E" ? 0 : Infinity));
  const isUpward = type === "G" || (type === "E" && (range ?? 0) > 0);
  if (width === Infinity) return isUpward ? [side, Infinity] : [-Infinity, side];
  return isUpward ? [side, side + width] : [side - width, side];
}
