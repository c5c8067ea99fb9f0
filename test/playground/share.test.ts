import { deflateSync } from "node:zlib";
import { expect, test } from "vitest";
import { fragmentOf, projectIn } from "../../src/playground/project/share.js";

const PROJECT = {
  files: [
    { name: "plan.qla", content: "param a\nvar x ∈ [0, 9]\nx ≤ a_1 or x ≥ a_2 # 😀\n" },
    { name: "a.csv", content: "2,8\r\n", gives: "a" },
    { name: "book.xlsx", content: new Uint8Array([0, 80, 75, 255, 254]) },
  ],
  settings: { method: "hull", timeLimit: 10, all: true },
} as const;

const linkTo = (stored: unknown) =>
  `v1=${deflateSync(JSON.stringify(stored)).toString("base64url")}`;

test("a link of version 1 opens", async () => {
  // Links like this one are in people's notes. It must never be changed.
  const link =
    "v1=eJxVjjsKwkAURbfyeLZDUBHRdFpYuQMj4SWOOjgfzYwhEAYskx3Y2ejGXIFLcGIhWt7Pudwat0Jyi_GqRk2KY4xHSTo6SUKGudGOa9eZVJACSnRJBVTwbBpY9RlM14kOqr0DpQMwn6h9BDGEHrxu10ui0bPvNEW5Lf92h2ySFKHEcCfK7gfSL5AZc4gqaatfqMaMLB-PQj5bzJdpOkLv1wwtd07one0airu92YTG_ixlgJ1QfCmUCPigz5CCGbvizL1_A116VpE";
  expect(await projectIn(link)).toEqual(PROJECT);
});

test("a new link gives its project back, and needs no escaping", async () => {
  const fragment = await fragmentOf(PROJECT);
  expect(fragment).toMatch(/^v1=[\w-]+$/);
  expect(await projectIn(fragment)).toEqual(PROJECT);
});

test("settings that are missing or wrong take their defaults", async () => {
  const link = linkTo({
    files: [PROJECT.files[0]],
    settings: { method: "toString", timeLimit: -1 },
  });
  expect((await projectIn(link)).settings).toEqual({ method: "native", timeLimit: 60, all: false });
});

test.each([
  ["cut short", () => linkTo(PROJECT).slice(0, -20)],
  ["without files", () => linkTo({ files: [] })],
  ["with a file that is a number", () => linkTo({ files: [{ name: "a.qla", content: 1 }] })],
  ["with one name twice", () => linkTo({ files: [PROJECT.files[0], PROJECT.files[0]] })],
  [
    "that inflates past the limit",
    () => linkTo({ files: [{ name: "a.qla", content: " ".repeat(2 ** 26) }] }),
  ],
])("a link %s is refused", async (_, link) => {
  await expect(projectIn(link())).rejects.toThrow("cannot be read");
});

test("a link of a later version says so", async () => {
  await expect(projectIn("v2=abc")).rejects.toThrow("newer version");
});
