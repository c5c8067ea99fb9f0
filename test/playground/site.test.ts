import { existsSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { servePlayground } from "../support/browser.js";
import { QLAC, qlac, scratchFolder } from "../support/command.js";

test("the server is on the loopback address, and has only the site's files", async () => {
  const { url, stop } = await servePlayground(QLAC);
  onTestFinished(stop);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const statusOf = (path: string) =>
    new Promise((resolve) => get(url, { path }, (answer) => resolve(answer.resume().statusCode)));
  const paths = ["/", "/?from=slides", "/highs.wasm", "/../qlac.js", "/%2e%2e/qlac.js", "/%"];
  expect(await Promise.all(paths.map(statusOf))).toEqual([200, 200, 200, 404, 404, 404]);

  const taken = qlac(["playground", "--port", new URL(url).port]);
  expect(taken).toMatchObject({ status: 1, stderr: expect.stringContaining("it is in use") });
});

test("-o writes the site, over an earlier copy but not over another page", () => {
  const cwd = scratchFolder({ "mine/index.html": "my page" });
  for (let round = 0; round < 2; round++) {
    expect(qlac(["playground", "-o", "new/site"], { cwd }).status).toBe(0);
  }
  for (const file of ["index.html", "main.js", "highs.wasm", "THIRD-PARTY-NOTICES.txt"]) {
    expect(existsSync(join(cwd, "new/site", file))).toBe(true);
  }
  expect(qlac(["playground", "-o", "mine"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "mine/index.html"), "utf8")).toBe("my page");
});
