// Certificates are stored data. Those in version-1 are never written again: if one of them fails, what
// a construct or a standard function grounds to has changed. Take that back; or raise the format's
// version, and keep the old grounding for the certificates of this one.
import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { certifiedAlone, exactModel, verdictOn } from "./support.js";

const FOLDER = ["test", "certificates", "version-1"];
const read = (...path: string[]) => readFileSync(packagePath(...path), "utf8");
const MODELS = readdirSync(packagePath(...FOLDER)).filter((name) => name.endsWith(".qla"));

it.each(MODELS)("the certificate that version 1 wrote for %s holds", async (name) => {
  const text = read(...FOLDER, name);
  const [, status, objective] = /^# proves: (\w+) ?(.*)/.exec(text)!;
  const verdict = await verdictOn(exactModel(text), read(...FOLDER, name.replace(".qla", ".qlc")));
  expect([verdict.reason, verdict.status, verdict.exact?.objective ?? ""]).toEqual([
    undefined,
    status,
    objective,
  ]);
});

it("the stored certificates rest on every function of the standard library", () => {
  const library = readdirSync(packagePath("stdlib")).map((name) => read("stdlib", name));
  const definitions = library.join("").replace(/#.*/g, "").split(/^def /m).slice(1);
  const bodies = new Map(definitions.map((text) => [/\w+/.exec(text)![0], text]));
  const reached = new Set(MODELS.flatMap((name) => read(...FOLDER, name).match(/\w+/g)!));
  for (const name of reached)
    bodies
      .get(name)
      ?.match(/\w+/g)!
      .forEach((word) => reached.add(word));
  expect(bodies.size).toBeGreaterThan(0);
  expect([...bodies.keys()].filter((name) => !reached.has(name))).toEqual([]);
});

it("a certificate holds in whatever order, nesting and sharing its model is ground", async () => {
  const model = exactModel(`
    set Towns = {"Oslo", "Hamar"}
    var x[Towns] in [0, 4]
    var j, k in 1..2
    let far = x["Oslo"] >= 3 or x["Hamar"] >= 3
    let both = j = 1 and k = 1
    far or x["Oslo"] + x["Hamar"] = 5
    [1, 2][j] + [1, 2][k] >= 3 and count(both) <= 0
    abs(x["Oslo"] - x["Hamar"]) <= 1 - count(both)
    max(x["Oslo"], j, k) >= 2.5
    minimize sum(x) + j + 2*k + (if x["Oslo"] >= 3 then x["Hamar"] else 3)`);
  const reordered = exactModel(`
    set Towns = {"Hamar", "Oslo"}
    var k, j in 1..2
    var x[Towns] in [0, 4]
    minimize (if x["Oslo"] >= 3 then x["Hamar"] else 3) + 2*k + j + sum(x)
    5 <= 2*max(k, x["Oslo"], j)
    abs(x["Hamar"] - x["Oslo"]) + count(k = 1 and j = 1) <= 1
    count(j = 1 and k = 1) <= 0
    [1, 2][k] + [1, 2][j] >= 3
    x["Hamar"] >= 3 or (5 = sum(x) or x["Oslo"] >= 3)
    x["Hamar"] <= 4`);
  const { certificate } = await certifiedAlone(model);
  // The least is at x = (3, 2), j = 2 and k = 1.
  expect(await verdictOn(reordered, certificate)).toMatchObject({ exact: { objective: "11" } });
});
