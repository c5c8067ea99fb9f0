// format-1/ was written by the first release. It stands for users' results, so it is never rewritten.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { loadResults } from "../../src/report/results.js";
import { bench, campaignFolder } from "./support.js";

const STORED = packagePath("test", "campaign", "format-1");

const FILES = {
  "model.qla": 'import "./low.qla"\nparam n, w\nvar x\nx = low or x = n\nmaximize w*x\n',
  "low.qla": "param low = 1\n",
  "data.json": '{"w": 2}',
};

const CAMPAIGN = {
  instances: [{ model: "model.qla", data: "data.json", param: { n: 3 } }],
  methods: [
    { name: "native", flags: ["--threads", "1"] },
    { name: "broken", command: ["false"], revision: "1", timeLimit: 5 },
  ],
};

test("results in format 1 are read", () => {
  expect(loadResults(STORED)).toMatchObject({
    diagnostics: [],
    methods: [{ name: "native" }, { name: "broken", timeLimit: 5 }],
    instances: [
      {
        name: "model data n=3",
        dimension: 3,
        runs: expect.arrayContaining([
          expect.objectContaining({ status: "optimal", objective: 6 }),
          expect.objectContaining({ status: "crashed" }),
        ]),
      },
    ],
  });
});

test("results in format 1 are resumed, with no run made again", () => {
  const folder = campaignFolder(CAMPAIGN, FILES);
  cpSync(STORED, join(folder, "results"), { recursive: true });
  expect(bench(folder).stdout).toContain("2 of 2 runs are in results (0 new)");
});
