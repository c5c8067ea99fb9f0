import type { Browser, BrowserContext, Page } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { launchChromium, servePlayground } from "../support/browser.js";
import { QLAC } from "../support/command.js";

/** The playground, as its user sees it. */
export class Visitor {
  constructor(readonly page: Page) {}

  private get editor() {
    return this.page.locator(".files .cm-content:visible");
  }

  /** Of the file that is shown. */
  async text(): Promise<string> {
    await this.editor.waitFor();
    return (await this.editor.locator(".cm-line").allTextContents()).join("\n");
  }

  async write(text: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  press(name: string): Promise<void> {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  show(name: string): Promise<void> {
    return this.page.getByRole("tab", { name, exact: true }).click();
  }

  /** Waits until an element has this text. */
  sees(selector: string, text: string | RegExp): Promise<void> {
    return this.page.locator(selector, { hasText: text }).first().waitFor();
  }

  async solves(status: RegExp): Promise<void> {
    await this.press("Solve");
    await this.sees(".status", status);
  }

  upload(files: Record<string, string | Uint8Array>): Promise<void> {
    const list = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "",
      buffer: Buffer.from(content),
    }));
    return this.page.getByLabel("Upload").setInputFiles(list);
  }

  /** The cells of each row of the tables in sight. */
  async rows(): Promise<string[]> {
    await this.page.locator("tbody tr").first().waitFor();
    return (await this.page.locator("tbody tr").allInnerTexts()).map((row) =>
      row.replace(/\s+/g, " "),
    );
  }
}

interface Visit {
  readonly user: Visitor;
  readonly page: Page;
  readonly context: BrowserContext;
  readonly requests: readonly string[];
}

/** Each visit is a new browser profile. It must log no error and ask no other host. */
export function usePlayground(): (fragment?: string) => Promise<Visit> {
  let browser: Browser;
  let site: Awaited<ReturnType<typeof servePlayground>>;
  beforeAll(async () => {
    [browser, site] = await Promise.all([launchChromium(), servePlayground(QLAC)]);
  });
  afterAll(async () => {
    site?.stop();
    await browser?.close();
  });
  return async (fragment = "") => {
    const context = await browser.newContext();
    const [errors, requests]: string[][] = [[], []];
    context.on("weberror", (failure) => errors.push(failure.error().message));
    context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    context.on("request", (request) => requests.push(request.url()));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
      expect(requests.filter((url) => !url.startsWith(site.url))).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(site.url + fragment);
    return { user: new Visitor(page), page, context, requests };
  };
}
