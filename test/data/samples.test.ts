import { expect, test } from "vitest";
import { parseSamples } from "../../src/quasidiff/read.js";

test("a derivative that is not in the last column is not read as a direction", async () => {
  const text = "Derivative,x,y\n2,1,0\n3,0,1";
  await expect(parseSamples({ name: "samples.csv", text })).rejects.toMatchObject({
    diagnostics: [{ code: "bad-table", span: { start: 0, end: "Derivative".length } }],
  });
});

test("a row of totals among samples gets a warning", async () => {
  const warnings = [];
  const text = "name,x,y,derivative\na,1,0,2\nb,0,1,3\nTotal,1,1,5";
  await parseSamples({ name: "samples.csv", text }, (each) => warnings.push(each));
  expect(warnings).toMatchObject([{ code: "table-layout" }]);
});
