import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../src/node/package-path.js";
import { workbookOf } from "../data/support.js";
import { lacks } from "../support/programs.js";
import { ENDLESS_SEARCH, SLOW_TO_LOAD } from "../support/slow-models.js";
import { usePlayground, Visitor } from "./support.js";

const GAP = "var x in [0, 10]\ngap: x <= 2 or x >= 8\nminimize abs(x - 6)";
const MARKUP = "<img src=x onerror=alert(1)>";

describe.skipIf(lacks("chromium"))("in Chromium", () => {
  const visit = usePlayground();

  test("the first view is solved and drawn in under 1 MB, and the others follow", async () => {
    const { user, page, requests } = await visit();
    await page.getByAltText("The solution set").waitFor();
    // The budget's line 2x + 3y = 33 meets x = 7.2 in the diamond, at y = 6.2.
    await user.sees(".status", /optimal.*objective 34/);
    const files = new Set(requests.map((url) => new URL(url).pathname.slice(1) || "index.html"));
    expect(files).toContain("playground.worker.js");
    const sizes = [...files].map(
      (file) => gzipSync(readFileSync(packagePath("dist", "playground", file))).length,
    );
    expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1e6);

    await page.getByRole("tab", { name: "Picture" }).press("ArrowRight");
    await page.getByAltText("The tree").waitFor();
    await user.show("Result");
    // A unit of budget buys a third of y, which is worth 2.
    expect(await user.rows()).toEqual(
      expect.arrayContaining(["x 7.2", "y 6.2", "budget 0 0.66666667"]),
    );
    const [download] = await Promise.all([page.waitForEvent("download"), user.press("CSV")]);
    expect(readFileSync(await download.path(), "utf8")).toContain("7.2");

    expect(requests.join()).not.toContain("highs");
    await user.show("Compare");
    await user.press("Run the comparison");
    await user.sees(".verdict", "The answers agree.");
    expect(await user.rows()).toContain("objective 34 34 34");
  });

  test("editing has errors, completion, hover and formatting, and leads to rows and conflicts", async () => {
    const { user, page } = await visit();
    await user.write(`var speed in [0,9] # ${MARKUP}\nsped<=3`);
    await user.press("1 problem");
    await user.sees(".cm-diagnostic", "did you mean `speed`");
    await user.write(`var speed in [0,9] # ${MARKUP}\n`);
    await page.keyboard.type("spe");
    await page.getByRole("option", { name: "speed", exact: true }).click();
    await page.keyboard.type("<=3");
    await user.press("Format");
    await user.sees(".cm-line", "speed <= 3");
    await page.locator(".cm-line", { hasText: "speed <= 3" }).hover({ position: { x: 20, y: 8 } });
    await user.sees(".cm-tooltip", MARKUP);

    await user.write("var x\n");
    await page.keyboard.type("x <= n");
    await page.getByRole("option", { name: /^norm/ }).waitFor();
    // CodeMirror ignores keys in the first moments of a list, which would hide the fault.
    await page.waitForTimeout(100);
    await page.keyboard.press("Enter");
    expect(await user.text()).toBe("var x\nx <= n\n");

    await user.write(GAP);
    await user.show("Stages");
    await user.sees(".listing", "or x >= 8");
    await page.getByLabel("Stage", { exact: true }).selectOption("bigm");
    await user.sees(".listing", "integer");
    await page.locator(".files .cm-line", { hasText: "gap:" }).hover();
    await user.sees(".listing .line-linked", "gap, line 2");
    expect((await page.locator(".listing .line-linked").allTextContents()).join()).not.toContain(
      "line 3",
    );

    await user.write("var x, y\nx >= 8\ny >= 0\nx <= 2");
    await user.solves(/infeasible/);
    await user.sees(".line-conflict", "x <= 2");
    expect(await page.locator(".line-conflict").allTextContents()).toEqual(["x >= 8", "x <= 2"]);
    expect(await page.locator(".messages code").allTextContents()).toEqual(["x >= 8", "x <= 2"]);

    await user.write("var x[6000] in [0, 1]\nx[5999] = 1\nminimize sum(x)");
    await user.solves(/optimal/);
    expect(await user.rows()).toEqual(["5999 1"]);
  });

  test("a certificate is made and verified, and fails for another model", async () => {
    const { user, page } = await visit();
    await user.write("var x in [0, 10]\n3*x >= 7 or x >= 8\nminimize x");
    await user.show("Proof");
    await user.press("Certify");
    await user.sees(".verdict", "Verified: optimal.");
    await user.sees("tr", /objective.*7\/3/);
    const [download] = await Promise.all([page.waitForEvent("download"), user.press("QLC")]);

    await user.write("var x in [0, 10]\n3*x >= 6 or x >= 8\nminimize x");
    await page.getByLabel("Verify a file").setInputFiles(await download.path());
    await user.sees(".verdict", "rejected");
  });

  test("Stop ends a search with its best point, and a model that is still loading", async () => {
    const { user, page } = await visit();
    await user.show("Result");
    await user.write(ENDLESS_SEARCH);
    await user.solves(/solving.*best.*bound/);
    await page.getByLabel("The best value and the bound").waitFor();
    await user.press("Stop");
    await user.sees(".status", /stopped.*best.*bound 0[^.]/);

    await user.write(SLOW_TO_LOAD);
    await user.solves(/solving/);
    await user.press("Stop");
    await user.sees(".status", /stopped/);
    await user.write(GAP);
    await user.solves(/optimal.*objective 2/);
  });

  test("uploads and drops bring models, imports and data", async () => {
    const { user, page } = await visit();
    await user.upload({
      "lib.qla": "def twice(v) = 2*v",
      "plan.qla":
        'import "./lib.qla"\nparam cost, least\nvar x\nx >= least\nminimize twice(sum(cost))*x',
      "cost.csv": Buffer.from("\ufeff3\n4\n", "utf16le"),
    });
    await user.sees("[role=tab]", "plan.qla");
    await user.solves(/error/);
    await user.sees(".messages", "least has no value");
    await user.sees(".hint", "in a data file, by Add or Upload");

    const dataTransfer = await page.evaluateHandle((name) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(['{"least": 5}'], `${name}.json`));
      return transfer;
    }, MARKUP);
    await page.dispatchEvent(".files .cm-content", "drop", { dataTransfer });
    await user.sees("[role=tab]", MARKUP);
    await user.solves(/optimal.*objective 70/);

    await user.upload({
      "make.qla":
        "set Plants\nparam most[Plants]\nvar make[p in Plants] in [0, most[p]]\nmaximize sum(make)",
      "plants.xlsx": workbookOf({
        Plants: [
          ["Plant", "Most"],
          ["Oslo", 7],
          ["img onerror", 8],
        ],
      }),
    });
    await user.show("plants.xlsx");
    await user.sees(".files caption", "Plants");
    await user.solves(/optimal.*objective 15/);
    await user.sees(".output th", "onerror");

    const lp = "Maximize\n 3 a + 2 b\nSubject To\n cap: a + b <= 4\nBounds\n a <= 3\nEnd\n";
    await user.upload({ "mix.lp.gz": gzipSync(lp) });
    await user.sees("[role=tab]", "mix.lp.gz");
    await user.solves(/optimal.*objective 11/);

    await user.upload({ "notes.pdf": "%PDF" });
    await user.sees(".notice", "notes.pdf is no model");
    await user.upload(Object.fromEntries(Array.from({ length: 100 }, (_, k) => [`${k}.csv`, "1"])));
    await user.sees(".notice", "100 files at most");
  });

  test("work survives a reload, another example and a second tab", async () => {
    const { user, page, context } = await visit();
    await user.write(GAP);
    await page.waitForURL(/#work=/);
    await page.reload();
    expect(await user.text()).toBe(GAP);

    const other = new Visitor(await context.newPage());
    await other.page.goto(page.url());
    await other.text();
    await other.write("# second tab");
    await user.press("Examples");
    await user.press("Close");
    await user.write("# first tab");

    await user.press("Examples");
    await page.getByRole("link", { name: /^job-shop/ }).click();
    await user.sees(".status", /optimal.*objective 20/);
    const kept = [];
    for (const position of [0, 1]) {
      await user.press("Examples");
      await page.getByRole("link", { name: "Edited" }).nth(position).click();
      await page.locator(".cm-line", { hasText: "tab", hasNotText: kept[0] }).waitFor();
      kept.push(await user.text());
    }
    expect(kept.sort()).toEqual(["# first tab", "# second tab"]);
  });

  test("a link holds the model and its data, and starts no solve", async () => {
    const author = await visit("#example=job-shop");
    await author.user.press("Share");
    const { hash } = new URL(await author.page.getByLabel("Link").inputValue());

    const { user, page, requests } = await visit(hash);
    expect(await user.text()).toBe(await author.user.text());
    await user.show("Tree");
    await user.sees(".status", "not solved");
    expect(requests.join()).not.toContain("playground.worker");
    await user.solves(/optimal.*objective 20/);

    await page.evaluate((cut) => (location.hash = cut), hash.slice(0, -30));
    await user.sees(".notice", "cannot be read");
    await user.sees("[role=tab]", "job-shop.json");
  });
});
