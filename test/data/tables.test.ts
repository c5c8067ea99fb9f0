import fc from "fast-check";
import { expect, test } from "vitest";
import { csvTable } from "../../src/data/csv.js";
import { matrixIn } from "../../src/data/positional.js";
import { Budget } from "../../src/model/ground/budget.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";
import { runs } from "../support/effort.js";

function read(text) {
  const warnings = [];
  try {
    const grid = csvTable({ name: "table.csv", text }, new Budget()).grid("numbers");
    return { rows: matrixIn(grid, { onWarning: (each) => warnings.push(each) }).rows, warnings };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return { errors: thrown.diagnostics };
  }
}

test.each([
  ["plain", "1,2\n3,-1\n0.5,1.5"],
  ["Windows and old Mac line ends", '1,"2"\r\n3,-1\r0.5,1.5\r\n'],
  ["a header", "x1,x2\n1,2\n3,-1\n0.5,1.5"],
  ["labels", 'a,1,2\nb c,3,-1\n"d,e",0.5,1.5'],
  ["a title, a header and labels", "Costs in 2024\n\nitem,low,high\na,1,2\nb,3,-1\nc,0.5,1.5"],
  ["a column of notes", "x,y,note\n1,2,first\n3,-1,\n0.5,1.5,last"],
  ["dates as labels", "2024-01-01,1,2\n2024-01-02,3,-1\n2024-01-03,0.5,1.5"],
  ["a header of years over labels", ",2023,2024\na,1,2\nb,3,-1\nc,0.5,1.5"],
  ["a data frame's numbering", ",0,1\n0,1,2\n1,3,-1\n2,0.5,1.5"],
  ["row numbers under an empty corner", '"","x","y"\n"1",1,2\n"2",3,-1\n"3",0.5,1.5'],
  ["blank rows and margins", "\n,,,\n,1,2,\n\n,3,-1,\n,0.5,1.5,\n,,,\n"],
  ["tabs", "1\t2\n3\t-1\n0.5\t1.5"],
  ["spaces", "# saved by a script\n 1.0e+00   2\n 3  -1\n .5  1.5"],
  ["semicolons and decimal commas", "sep=;\n1;2\n3;-1\n0,5;1,500"],
  ["quoted row names", '"V1" "V2"\n"1" 1 2\n"2" 3 -1\n"3" 0.5 1.5'],
  ["quoted decimal commas", '1,2\n3,-1\n"0,5","1,5"'],
  ["typographic signs and spaces", '+1,\u00a02\n 3 ,−1\n0.5, "1.5"'],
])("a table with %s", (_, text) => {
  expect(read(text)).toEqual({
    rows: [
      [1, 2],
      [3, -1],
      [0.5, 1.5],
    ],
    warnings: [],
  });
});

test.each([
  ['"1,234.5",inf', [1234.5, Infinity]],
  ["1.234,5;-inf", [1234.5, -Infinity]],
  ["1 234;1'000'000", [1234, 1e6]],
  ["1.234,5", [1.234, 5]],
  ["4,000;1,200.5", [4000, 1200.5]],
  ["sep=;\n1,5", [1.5]],
  ["low,high\n100,200", [100, 200]],
])("%j is the row %j", (text, row) => {
  expect(read(text).rows).toEqual([row]);
});

test.each([
  ["1,2,3\n4,,6", "row 2, column 2", "empty"],
  [",2\n3,4", "row 1, column 1", "empty"],
  ["a,b,c\n1,2,\n3,4,", "row 2, column 3", "empty"],
  ["1,2\n\n3\n4,5", "row 3, column 2", "short"],
  ["1,2,9\n3,4\n5,6", "row 1, column 3", "longer"],
  ['0.5,"1,234"', "row 1, column 2", "1.234 or 1234"],
  ["1,234;5\n6;7", "row 1, column 1", "1.234 or 1234"],
  ["5;1.234", "row 1, column 2", "1.234 or 1234"],
  ["1,234\n5,678", "row 1, column 1", "one number or several"],
  ["0,5;1.5", "row 1, column 2", "decimal mark"],
  ["x,2\n3,4", "row 1, column 1", "not a number"],
  ["NaN\n2\n3", "row 1, column 1", "not a number"],
  ["5%,1\n6%,2", "row 1, column 1", "not a number"],
  ["1,1e999", "row 1, column 2", "not a number"],
  ["1,10²", "row 1, column 2", "not a number"],
])("%j is refused at %s", (text, place, words) => {
  const [{ message }] = read(text).errors;
  expect(message).toContain(place);
  expect(message).toContain(words);
});

test.each(["price\n1,5\n2,25", "job,1,2,3\na,5,7,6", "0,1,2\n5,7,6", "a,1,2\nb,2,5\nTotal,3,7"])(
  "%j is read with a warning",
  (text) => expect(read(text).warnings).toHaveLength(1),
);

test("any text gives a rectangle of numbers or errors inside the file", () => {
  const piece = fc.constantFrom(...'1 234 0 , , ; . - " e x \t \n \n \r'.split(" "), " ");
  const property = fc.property(fc.array(piece, { maxLength: 25, size: "max" }), (pieces) => {
    const text = pieces.join("");
    const { rows, errors } = read(text);
    if (errors)
      return errors.every(({ span }) => span.start <= span.end && span.end <= text.length);
    return rows.every(
      (row) => row.length === rows[0].length && row.length > 0 && row.every(Number.isFinite),
    );
  });
  fc.assert(property, { seed: 5, numRuns: runs(1000, 3000) });
});
