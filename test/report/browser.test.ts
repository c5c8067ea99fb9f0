import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "../support/browser.js";
import { qlac } from "../support/command.js";
import { lacks } from "../support/programs.js";
import { ODD_NAMES, oddRuns, resultsWith } from "./support.js";

describe.skipIf(lacks("chromium"))("in Chromium", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  async function open(runs) {
    const folder = resultsWith(runs);
    qlac(["report", folder]);
    const urlOf = (file) => pathToFileURL(join(folder, "report", file)).href;
    const page = await browser.newPage();
    const [messages, requests] = [[], []];
    page.on("console", (message) => messages.push(message.text()));
    page.on("pageerror", (failure) => messages.push(failure.message));
    page.on("request", (request) => requests.push(request.url()));
    await page.goto(urlOf("index.html"));
    return { page, messages, requests, urlOf };
  }

  test("the page loads nothing, logs nothing, and shows names as text", async () => {
    const { page, messages, requests, urlOf } = await open(oddRuns());
    expect(await page.locator("h2").allTextContents()).toEqual([
      "Disagreements",
      "Solved instances and mean times",
      "Performance profile",
      "Cactus plot",
      "Time against dimension",
      "Root gaps",
      "Times by instance",
      "All runs",
      "Set-up",
    ]);
    expect(await page.locator(".verdict").textContent()).toContain("disagree on 4 instances");
    const times = page.locator(".sortable").first();
    expect(await times.locator("td:first-child").allTextContents()).toEqual(ODD_NAMES);
    expect((await times.locator("th").allTextContents()).slice(3)).toEqual(ODD_NAMES);
    expect(await page.locator("img").count()).toBe(0);
    expect(requests).toEqual([urlOf("index.html")]);

    for (const figure of ["profile", "cactus", "dimension", "root-gaps"]) {
      await page.goto(urlOf(`${figure}.svg`));
      expect(await page.locator("parsererror").count()).toBe(0);
      expect(await page.locator("text").allTextContents()).toEqual(
        expect.arrayContaining(ODD_NAMES.slice(1)),
      );
    }
    expect(messages).toEqual([]);
  });

  test("a table sorts as numbers, filters and turns its pages", async () => {
    const runs = Array.from({ length: 30 }, (_, at) => ({ instance: `p${at}`, seconds: 30 - at }));
    const { page, messages } = await open([...runs, { instance: "hard", status: "limit" }]);
    const table = page.locator(".sortable").first();
    const names = () => table.locator("td:first-child").allTextContents();
    const heading = table.locator("th").last();

    await heading.click();
    expect((await names()).slice(0, 2)).toEqual(["p29", "p28"]);
    await table.locator(".next").click();
    expect(await names()).toEqual(["p4", "p3", "p2", "p1", "p0", "hard"]);
    await heading.click();
    expect((await names()).slice(0, 2)).toEqual(["hard", "p0"]);
    await table.locator("input").fill("P17");
    expect(await names()).toEqual(["p17"]);
    expect(messages).toEqual([]);
  });
});
