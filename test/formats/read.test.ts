import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { load, solve } from "../../src/index.js";
import { loadInstance } from "../../src/load/load-instance.js";
import { positionAt } from "../../src/syntax/source.js";
import { qlac, scratchFolder } from "../support/command.js";
import { lacks } from "../support/programs.js";
import { LP, MPS } from "./files.js";
import { answerOf, convertedModel, fileModel } from "./support.js";

const near = (answer) => (typeof answer === "number" ? expect.closeTo(answer, 4) : answer);

const PEERS = {
  highs: { args: (file) => [file], optimum: /(?:Objective value +:|Primal bound) +(\S+)/ },
  scip: { args: (file) => ["-c", `read ${file} optimize quit`], optimum: /Primal Bound +: (\S+)/ },
};

describe.each([
  ["m.mps", MPS],
  ["m.lp", LP],
])("%s", (file, samples) => {
  test.each(Object.entries(samples))("%s", async (_, { text, answer, warns }) => {
    const messages = loadInstance(file, text).diagnostics.map(({ message }) => message);
    expect(messages).toEqual(warns ? [expect.stringContaining(warns)] : []);
    expect(await answerOf(fileModel(file, text))).toEqual(near(answer));
    expect(await answerOf(convertedModel(file, text))).toEqual(near(answer));
  });

  for (const [peer, { args, optimum }] of Object.entries(PEERS)) {
    test.skipIf(lacks(peer))(`${peer} reads these files in the same way`, () => {
      const cwd = scratchFolder(
        Object.fromEntries(Object.values(samples).map(({ text }, k) => [k + file, text])),
      );
      Object.entries(samples).forEach(([title, { answer, unlike }], k) => {
        if (typeof answer !== "number" || unlike?.includes(peer)) return;
        const { stdout } = spawnSync(peer, args(k + file), { cwd, encoding: "utf8" });
        expect.soft(Number(optimum.exec(stdout)?.[1]), title).toEqual(near(answer));
      });
    });
  }
});

test.each([
  ["m.lp", "min\n x\nst\n x y >= 1\nend", 4, "found `y`"],
  ["m.lp", "min\n x\nst\n x >= y\nend", 4, "a number"],
  ["m.lp", "min\n x\nst\n x >=", 4, "the file ends"],
  ["m.lp", "min\n [ x^2 ]\nst\nend", 3, "`/ 2`"],
  ["m.lp", "min\n x\nst\n b = 1 -> x >= 1\nend", 4, "not binary"],
  ["m.lp", "min\n x\nst\n 1e999 x >= 1\nend", 4, "too large"],
  ["m.lp", "min\n x\nst\n x >= 1\nGeneral Constraints\nend", 5, "section"],
  ["m.lp", "min\n x\nst\n b = 1 <-> x >= 1\nend", 4, "only arrow"],
  ["m.lp", "", 1, "`Minimize`"],
  ["m.mps", "NAME\nROWS\n N o\nCOLUMNS\n x p 1\nENDATA", 5, "no row `p`"],
  ["m.mps", "NAME\nROWS\n N o\nCOLUMNS\n x o 1,5\nENDATA", 5, "found `1,5`"],
  ["m.mps", "NAME\nROWS\n N o\n L o\nENDATA", 4, "two rows"],
  ["m.mps", "NAME\nROWS\n N o\nCOLUMNS\n x o 1\nBOUNDS\n XX b x 1\nENDATA", 7, "no type"],
  ["m.mps", "NAME\nROWS\n N o\nCOLUMNS\n x o 1\nPWLOBJ\nENDATA", 6, "section"],
  ["m.mps", "NAME\nROWS\n N o\nCOLUMNS\n x o 1\n", 5, "cut short"],
])("%s %j has an error on line %i", (file, text, line, words) => {
  const [{ severity, message, span }] = loadInstance(file, text).diagnostics;
  expect([severity, positionAt(span!.source, span!.start).line, message]).toEqual([
    "error",
    line,
    expect.stringContaining(words),
  ]);
});

test.each([1, 2])("a set of type %i allows just its members, or its neighbours", async (type) => {
  for (let count = 2; count <= 7; count++) {
    const names = Array.from({ length: count }, (_, k) => `x${k}`);
    const members = names.map((name, k) => `${name}:${k}`).join(" ");
    for (let first = 0; first < count; first++) {
      for (let second = first + 1; second < count; second++) {
        const text = `min\n ${names.join(" + ")}\nst\n x${first} >= 1\n x${second} >= 1\nsos\n s: S${type}:: ${members}\nend`;
        expect(await answerOf(fileModel("m.lp", text))).toBe(
          second - first < type ? 2 : "infeasible",
        );
      }
    }
  }
});

describe("gzip", () => {
  const { text, answer } = MPS.UP;
  const faultIn = (bytes) => loadInstance("m.mps.gz", bytes).diagnostics[0].code;

  test("is read in one member or several", async () => {
    const parts = [text.slice(0, 30), text.slice(30)].map((part) => gzipSync(part));
    expect(await answerOf(fileModel("m.mps.gz", gzipSync(text)))).toBe(answer);
    expect(await answerOf(fileModel("m.mps.gz", Buffer.concat(parts)))).toBe(answer);
  });

  test("that is damaged or cut short is refused", () => {
    const packed = gzipSync(text, { level: 0 });
    expect(faultIn(packed.with(packed.indexOf("2.5"), 0x33))).toBe("unreadable-file");
    for (let end = 2; end < packed.length; end++)
      expect(faultIn(packed.subarray(0, end))).toBe("unreadable-file");
  });

  test("is held to the limit on size after unpacking", () => {
    expect(faultIn(gzipSync(Buffer.alloc(65 * 2 ** 20, " "), { level: 1 }))).toBe("file-too-large");
  });
});

test("the API reads a file by its name, and gives each column its own", async () => {
  const model = await load("max\n x(1) + __proto__\nst\n x(1) <= 2\n __proto__ <= 3\nend", {
    file: "m.lp",
  });
  expect(JSON.stringify((await solve(model)).values)).toBe('{"x(1)":2,"__proto__":3}');
});

test("convert writes what a person would, and keeps its input", () => {
  const text =
    "max\n 3 x(1) + var - 2\nst\n 7up: x(1) - 2 var <= 4\n b = 1 -> var >= 1\nbounds\n var <= 8\nbin\n b\nend\n";
  const cwd = scratchFolder({ "m.lp": text });
  expect(qlac(["convert", "m.lp"], { cwd }).stdout).toBe(`# Converted from m.lp.

var x_1 in [0, inf]
var var_ in [0, 8]
var b binary

maximize 3*x_1 + var_ - 2

row7up: x_1 - 2*var_ <= 4
b <= 0 or var_ >= 1

# x_1 is x(1)
# var_ is var
`);
  expect(qlac(["convert", "m.lp", "-o", "m.lp"], { cwd }).stderr).toContain("is an input");
});

test("compile goes by the ending, and warns of one that it does not know", () => {
  const cwd = scratchFolder({
    "m.qla": "var x, y in [0, 9]; x + y <= 1 or x - y >= 5; maximize y",
  });
  const compiled = (name) => {
    const { stderr } = qlac(["compile", "m.qla", "-o", name], { cwd });
    return { stderr, bytes: readFileSync(join(cwd, name)) };
  };
  expect(String(compiled("m.nl").bytes)).toMatch(/^g3 /);
  expect(String(gunzipSync(compiled("m.mps.gz").bytes))).toContain("ENDATA");
  expect(JSON.parse(qlac(["solve", "m.mps.gz", "--json"], { cwd }).stdout).objective).toBe(-4);
  expect(JSON.parse(String(compiled("m.mof.json").bytes)).version.major).toBe(1);
  const { stderr, bytes } = compiled("m.tex");
  expect([stderr, String(bytes)]).toEqual([
    expect.stringContaining("unknown-ending"),
    expect.stringMatching(/^Maximize/),
  ]);
});
