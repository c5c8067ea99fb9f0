import { expect, test } from "vitest";
import { read, workbookOf } from "./support.js";

const MODEL = "set Plants, Days\nparam load[Plants, Days] default 0\nlet it = 1*load";
const date = (serial: number) => ({ xml: ` s="1"><v>${serial}</v>` });

test("each sheet is a table, and one that gives nothing gets a note", async () => {
  const model = `set Plants, Markets
    param supply[Plants], km[Plants, Markets], rate, budget
    let it = [supply["Lyon"], km["Lyon", "Rome"], km["=1+1", "Bonn"], rate, budget]`;
  const plan = workbookOf({
    "Read me": [["Filled in by the planners"]],
    KM: [
      ["Road distances"],
      [],
      [null, null, "=1+1", "lyon"],
      [null, "Rome", 1.234, 2],
      [null, "Bonn", "0,5", 4],
    ],
    Plants: [
      ["Name", "Supply"],
      ["Lyon", 7],
      [{ xml: "><f>1+1</f><v></v>" }, 8],
    ],
    Rate: [[0.25]],
    Settings: [["Budget", { xml: "><f>2*50</f><v>100</v>" }]],
  });
  expect(await read(model, { "plan.xlsx": plan })).toMatchObject({
    it: [7, 2, 0.5, 0.25, 100],
    diagnostics: [{ severity: "note", message: expect.stringContaining('"Read me"') }],
  });
});

test("dates are keys, and a merged key stands for each of its rows", async () => {
  const rows = [
    ["Plant", "Day", "Load"],
    ["Lyon", date(45658), 1],
    [null, date(45659.25), 2],
  ];
  expect(await read(MODEL, { "load=plan.xlsx": workbookOf({ Sheet1: rows }, ["A2:A3"]) })).toEqual({
    it: { Lyon: { "2025-01-01": 1, "2025-01-02 06:00": 2 } },
    diagnostics: [],
  });
});

test.each([
  [' t="e"><f>1/0</f><v>#DIV/0!</v>', "#DIV/0!"],
  ["><f>A1*2</f>", "=A1*2"],
])("a formula that gives no number is not taken for an empty cell", async (xml, shown) => {
  const plan = workbookOf({ Load: [[null, "Mon"], [], ["Lyon", { xml }]] });
  const message = `sheet "Load", row 3, column B: \`${shown}\` is not a number, for load["Lyon", "Mon"]`;
  expect((await read(MODEL, { "plan.xlsx": plan })).diagnostics).toMatchObject([
    { file: "plan.xlsx", line: 3, message },
  ]);
});

test("two sheets that give one parameter are an error", async () => {
  const rows = [
    ["Plant", "Day", "Load"],
    ["Lyon", "Mon", 1],
  ];
  const { diagnostics } = await read(MODEL, { "plan.xlsx": workbookOf({ Old: rows, New: rows }) });
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/"Old".*"New"/) }]);
});

test("a workbook that is too large is refused before it is read", async () => {
  const long = workbookOf({ Load: " ".repeat(65 * 2 ** 20) });
  const understated = long.slice();
  const view = new DataView(understated.buffer);
  for (let at = 0; at < long.length - 4; at++) {
    if (view.getUint32(at, true) >> 20 === 65 && view.getUint16(at + 4, true) === 8)
      view.setUint32(at, 99, true);
  }
  const corner = workbookOf({ Load: '<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>' });
  for (const plan of [long, understated, corner]) {
    const { diagnostics } = await read(MODEL, { "plan.xlsx": plan });
    expect(diagnostics).toMatchObject([{ code: "file-too-large" }]);
  }
});
