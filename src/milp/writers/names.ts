// Names that every reader of LP and MPS files accepts, and in which a person still sees the source.
import { positionAt, type SourceFile } from "../../syntax/source.js";
import type { Milp, MilpRow } from "../milp.js";

/** CBC drops all names when one is longer than 100 characters. */
const LONGEST_STEM = 80;
export const OBJECTIVE_NAME = "objective";

/** The words of both formats, in the spellings of CPLEX, Gurobi, SCIP, HiGHS, CBC and GLPK. */
const KEYWORDS = new Set(
  `min minimize minimise minimum max maximize maximise maximum subject such st to that bound bounds
  free gen general generals int integer integers bin binary binaries semi semis sos sos1 sos2 lazy
  user end name objsense objname rows columns marker rhs ranges sets indicators qsection qmatrix
  qcmatrix quadobj csection endata`.split(/\s+/),
);
/** Readers take these for the start of a number: an exponent, `inf` or `nan`. */
const LIKE_A_NUMBER = /^([\d.,()]|e(?![a-df-z_(])|inf|nan)/i;

const PLAIN_CHARACTERS: Record<string, string> = { "[": "(", "]": ")", "-": "m", $: "_" };

function plainCharacter(character: string): string {
  return (
    PLAIN_CHARACTERS[character] ?? `u${character.codePointAt(0)!.toString(16).padStart(4, "0")}`
  );
}

/** `ship["New York",3]` reads as `ship[New_York,3]`. */
function unquoted(name: string): string {
  return name.replaceAll('"', "").replaceAll(" ", "_");
}

/** `start[2,-1]` becomes `start(2,m1)`, `$max1` becomes `_max1`, and `ξ` becomes `u03be`. */
function safeStem(name: string): string {
  const whole = unquoted(name).replace(/[^\w,.()]/gu, plainCharacter);
  const stem = whole.length > LONGEST_STEM ? `${whole.slice(0, LONGEST_STEM)}_` : whole;
  return KEYWORDS.has(stem.toLowerCase()) || LIKE_A_NUMBER.test(stem) ? `_${stem}` : stem;
}

/** Gives out each name once: a second `x` is `x.2`. */
class UniqueNames {
  private readonly uses = new Map<string, number>([[OBJECTIVE_NAME, 1]]);

  take(wanted: string): string {
    const stem = safeStem(wanted);
    let [name, count] = [stem, this.uses.get(stem) ?? 1];
    while (this.uses.has(name)) name = `${stem}.${++count}`;
    this.uses.set(name, 1).set(stem, count);
    return name;
  }
}

/** The label or else the line, then the `forall` indices: `capacity(2,3)`, `line12_choose`. */
function rowName({ origin, role }: MilpRow, mainSource: SourceFile | undefined): string {
  const { label, span, indices = {} } = origin;
  const file = span.source === mainSource ? "" : "imported_";
  const place = label ?? `${file}line${positionAt(span.source, span.start).line}`;
  const values = Object.values(indices).join(",");
  return `${place}${role ? `_${role}` : ""}${values ? `(${values})` : ""}`;
}

export interface Names {
  readonly columns: readonly string[];
  readonly rows: readonly string[];
  /** For the comments at the top of a file: the variables whose names had to change. */
  readonly legend: readonly string[];
}

export function namesOf({ columns, rows }: Milp): Names {
  const names = new UniqueNames();
  const legend: string[] = [];
  const columnNames = columns.map(({ name }) => {
    const safe = names.take(name);
    const isPlain =
      /[$.]/.test(name) || safe === name.replaceAll('"', "").replace("[", "(").replace("]", ")");
    if (!isPlain)
      legend.push(
        `${safe} is ${[...name]
          .slice(0, LONGEST_STEM / 2)
          .join("")
          .replace(/\s/g, " ")}`,
      );
    return safe;
  });
  const mainSource = columns[0]?.origin.span.source;
  const rowNames = rows.map((row) => names.take(rowName(row, mainSource)));
  return { columns: columnNames, rows: rowNames, legend };
}
