import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { planCampaign } from "../../src/campaign/plan.js";
import { solveFlagsFault } from "../../src/cli/solve-flags.js";
import { packagePath } from "../../src/node/package-path.js";
import { readSourceFile } from "../../src/node/read-source.js";
import { scratchFolder } from "../support/command.js";
import { campaignFolder, MODEL } from "./support.js";

function runsIn(folder) {
  const source = readSourceFile(join(folder, "campaign.json"));
  return planCampaign(source, join(folder, "results"), solveFlagsFault).runs;
}

const instancesOf = (instances, files) =>
  runsIn(campaignFolder({ instances }, files)).map(({ instance }) => instance);

/** Each fault's message, with the text that it points at. */
function faultsIn(folder) {
  try {
    runsIn(folder);
  } catch ({ diagnostics }) {
    return diagnostics.map(({ message, span }) => [
      message,
      span.source.text.slice(span.start, span.end),
    ]);
  }
  return [];
}

test("runs are instances × methods × repeats, each with its own key", () => {
  const instances = [{ generate: "planted", n: { from: 2, to: 6, step: 2 }, seed: [1, 2] }];
  const methods = [{ name: "one" }, { name: "two" }];
  const runs = runsIn(campaignFolder({ instances, methods, repeats: 3 }));
  expect(new Set(runs.map(({ key }) => key)).size).toBe(6 * 2 * 3);
  expect(runs[0].instance).toMatchObject({ name: "planted-2-4-5-1", dimension: 2 });
});

test.each([
  ["dimension.json", 30 * 3],
  ["formulations.json", 9 * 7],
  ["branching.json", 36 * 4 * 2],
])("the example %s has %i runs", (name, count) => {
  const source = readSourceFile(packagePath("examples", "campaigns", name));
  expect(planCampaign(source, scratchFolder(), solveFlagsFault).runs).toHaveLength(count);
});

test("patterns are expanded in natural order, and a file that two of them match runs once", () => {
  const files = { "a/m10.qla": MODEL, "a/m9.qla": MODEL, "a/[odd].qla": MODEL };
  const names = instancesOf(["a/m*.qla", "a/m9.qla", "a/[odd].qla"], files).map(({ name }) => name);
  expect(names).toEqual(["a/m9", "a/m10", "a/[odd]"]);
});

test("a pattern matches neither the campaign file nor what the campaign wrote", () => {
  const instances = [
    { generate: "lcp", n: 2 },
    { model: "**/*.qla", data: "**/*.json" },
  ];
  const folder = campaignFolder({ instances }, { "data.json": "{}" });
  for (const runs of [runsIn(folder), runsIn(folder)]) {
    expect(runs.map(({ instance }) => instance.name)).toEqual(["lcp-2-1", "model data"]);
  }
});

test("a model is crossed with its data files and parameters", () => {
  const grid = { model: "model.qla", data: "A=*.csv", param: { n: [3, 4] }, name: "grid" };
  const instances = instancesOf([grid], { "p.csv": "1", "q.csv": "2" });
  expect(instances.map(({ name }) => name)).toEqual([
    "grid p n=3",
    "grid p n=4",
    "grid q n=3",
    "grid q n=4",
  ]);
  expect(instances[3]).toMatchObject({ data: ["A=q.csv"], param: ["n=4"], dimension: 4 });
});

test("a method's limit comes from its entry, its flags or the campaign, in that order", () => {
  const flags = ["--time-limit=2"];
  const methods = [{ name: "a", timeLimit: 1, flags }, { name: "b", flags }, { name: "c" }];
  const runs = runsIn(campaignFolder({ methods, timeLimit: 3 }));
  expect(runs.map(({ method }) => method.timeLimit)).toEqual([1, 2, 3]);
});

describe("a run's key", () => {
  const files = {
    "model.qla": `import "./lib/near.qla"\n${MODEL}`,
    "lib/near.qla": 'import "./far.qla"\n',
    "lib/far.qla": 'import "./near.qla"\nparam far = 1\n',
    "data.json": '{"n": 1}',
    "more.json": '{"far": 1}',
  };
  const campaign = {
    instances: [{ model: "model.qla", data: "data.json" }],
    methods: [{ name: "native", flags: ["--data", "more.json"] }],
  };

  test.each(Object.entries(files))("changes with %s", (file, text) => {
    const folder = campaignFolder(campaign, files);
    const [{ key }] = runsIn(folder);
    writeFileSync(join(folder, file), `${text}\n`);
    expect(runsIn(folder)[0].key).not.toBe(key);
  });

  test("changes with the limits", () => {
    const keys = [{}, { timeLimit: 9 }, { memoryLimit: 9 }].map(
      (limits) => runsIn(campaignFolder({ ...campaign, ...limits }, files))[0].key,
    );
    expect(new Set(keys).size).toBe(3);
  });

  test("stays when the folder moves", () => {
    const [folder, elsewhere] = [campaignFolder(campaign, files), scratchFolder()];
    cpSync(folder, elsewhere, { recursive: true });
    expect(runsIn(elsewhere)[0].key).toBe(runsIn(folder)[0].key);
  });
});

describe("a fault is reported at its place", () => {
  test.each([
    [{ repeats: 0 }, "repeats", "0"],
    [{ timelimit: 5 }, "timelimit", "5"],
    [{ methods: [{ name: "a", flags: "--all" }] }, "list of words", '"--all"'],
    [{ methods: [{ name: "a", flags: ["--branch", "up"] }] }, "up", '["--branch","up"]'],
    [{ methods: [{ name: "a" }, { name: "a", flags: [] }] }, "two", '{"name":"a","flags":[]}'],
    [{ instances: ["absent/*.qla"] }, "no file matches", '"absent/*.qla"'],
    [{ instances: [{ generate: "plant", n: 2 }] }, "planted", '"plant"'],
    [{ instances: [{ generate: "lcp", n: { from: 3, to: 1 } }] }, "rises", '{"from":3,"to":1}'],
    [{ repeats: 1e9 }, "limit", "1000000000"],
  ])("%j", (campaign, words, place) => {
    expect(faultsIn(campaignFolder(campaign))).toEqual([[expect.stringContaining(words), place]]);
  });

  test.each(["", "{", '{"instances": [1 2]}', "[]", "null"])("in the text %j", (text) => {
    expect(faultsIn(scratchFolder({ "campaign.json": text }))).not.toEqual([]);
  });

  test("with every other fault", () => {
    const campaign = { instances: ["a.qla", "b.qla"], methods: [{ name: "a", flags: ["--no"] }] };
    expect(faultsIn(campaignFolder(campaign))).toHaveLength(3);
  });
});

test.each(["plan.xlsx", "start.json"])("a change to %s makes the run again", (file) => {
  const instances = [{ model: "model.qla", data: "plan.xlsx" }];
  const methods = [{ name: "warm", flags: ["--start", "start.json", "--with", "x >= 5"] }];
  const folder = campaignFolder(
    { instances, methods },
    { "plan.xlsx": "PK\0", "start.json": "{}" },
  );
  const [{ key }] = runsIn(folder);
  expect(runsIn(folder)[0].key).toBe(key);
  writeFileSync(join(folder, file), file === "plan.xlsx" ? "PK\0\0" : '{"x": 5}');
  expect(runsIn(folder)[0].key).not.toBe(key);
});

test.each([
  ["n", "a.json", 7],
  ["jobs", "a.json", 3],
  ["cost", "cost=c.csv", 2],
])("the dimension %s comes from the data %s", (dimension, data, size) => {
  const files = { "a.json": '{"n": 7, "jobs": [[1], [2], [3]]}', "c.csv": "job,cost\na,4\nb,5\n" };
  const [instance] = instancesOf([{ model: "model.qla", data, dimension }], files);
  expect(instance.dimension).toBe(size);
});
