import { readFileSync, realpathSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import { scratchFolder } from "../support/command.js";
import { Editor } from "../support/editor.js";

async function startEditor(files: Record<string, string> = {}): Promise<Editor> {
  const editor = new Editor(realpathSync(scratchFolder(files)));
  onTestFinished(async () => expect(await editor.stop()).toBe(0));
  await editor.start();
  return editor;
}

const documentOf = (text: string) => TextDocument.create("", "qla", 0, text);
let opened = 0;

/** Opens a text in which `‸` marks the cursor, and gives the parameters of a request there. */
async function cursorIn(editor: Editor, marked: string, name = `модель ${++opened}.qla`) {
  const text = marked.replace("‸", "");
  await editor.open(name, text);
  const position = documentOf(text).positionAt(marked.indexOf("‸"));
  return { textDocument: { uri: editor.uri(name) }, position };
}

describe("diagnostics", () => {
  test("follow the edits, at UTF-16 columns", async () => {
    const editor = await startEditor();
    const typo = lsp.Range.create(1, 5, 1, 9);
    expect(await editor.open("a.qla", "var 𝑥, цена # 😀\r\n𝑥 ≤ цены")).toMatchObject([
      { code: "unknown-name", severity: 1, range: typo, message: expect.stringContaining("цена") },
    ]);
    expect(await editor.edit("a.qla", typo, "2цена")).toMatchObject([{ code: "syntax-error" }]);
    expect(await editor.edit("a.qla", lsp.Range.create(1, 6, 1, 6), "·")).toEqual([]);

    const cleared = editor.nextDiagnostics("a.qla");
    const textDocument = { uri: editor.uri("a.qla") };
    await editor.connection.sendNotification(lsp.DidCloseTextDocumentNotification.type, {
      textDocument,
    });
    expect(await cleared).toEqual([]);
  });

  test("need no data, and still find the faults that do not depend on it", async () => {
    const editor = await startEditor();
    const model = "param a, b\nvar x[len(a_1)], y, z\nforall j in 1..len(a): max(a_j·x, y) = b_j\n";
    expect(await editor.open("untitled:1", model)).toEqual([]);
    const faults = await editor.open(
      "untitled:2",
      `${model}forall j in 1..len(a): x_j <= c\ny/0 <= z`,
    );
    expect(faults.map(({ range }) => range.start.line)).toEqual([3, 4]);
  });

  test("see the unsaved text of an import, and show its faults at the import", async () => {
    const editor = await startEditor({ "lib.qla": "param n = 1" });
    expect(await editor.open("a.qla", 'import "./lib.qla"\nvar x[n]')).toEqual([]);
    const next = editor.nextDiagnostics("a.qla");
    await editor.open("lib.qla", "\nparam n = = 1");
    const location = { uri: editor.uri("lib.qla"), range: { start: { line: 1 } } };
    expect(await next).toMatchObject([
      { range: lsp.Range.create(0, 7, 0, 18), relatedInformation: [{ location }] },
    ]);
  });
});

test("hover gives shape, bounds, curvature, comments and built-in names", async () => {
  const editor = await startEditor();
  const hover = async (marked: string) => {
    const answer = await editor.connection.sendRequest(
      lsp.HoverRequest.type,
      await cursorIn(editor, marked),
    );
    return (answer?.contents as lsp.MarkupContent | undefined)?.value;
  };
  const model = "# Tonnes\n# a day.\nvar поток[2, 3] in [-1, 5]\n";
  expect(await hover(`${model}пот‸ок_1_2 <= 1`)).toMatch(/2 ?[×x,] ?3.*\[-1, 5\][^]*Tonnes\na day/);
  expect(await hover(`${model}let ‸top = max(поток)`)).toMatch(/\bconvex/);
  expect(await hover(`${model}let ‸low = min(поток)`)).toMatch(/\bconcave/);
  expect(await hover(`${model}let top = ma‸x(поток)`)).toContain("max(");
  expect(await hover(`${model}# ‸max`)).toBeUndefined();
});

test("definitions are found in the file, in imports and in the standard library", async () => {
  const editor = await startEditor({ "lib/ü.qla": "# ü\nparam größe = 2" });
  const definition = async (marked: string) =>
    (await editor.connection.sendRequest(
      lsp.DefinitionRequest.type,
      await cursorIn(editor, marked),
    )) as lsp.Location;
  expect((await definition("var x[2]\nforall ι in 1..2: x_ι‸ >= 0")).range).toEqual(
    lsp.Range.create(1, 7, 1, 8),
  );
  expect(await definition('import "./lib/ü.qla"\nvar x[‸größe]')).toEqual({
    uri: editor.uri("lib/ü.qla"),
    range: lsp.Range.create(1, 6, 1, 11),
  });
  expect((await definition('import "./li‸b/ü.qla"')).uri).toBe(editor.uri("lib/ü.qla"));
  const { uri, range } = await definition('import "std/activations"\nvar x\n‸relu(x) <= 1');
  expect(uri).toContain("/stdlib/");
  expect(documentOf(readFileSync(fileURLToPath(uri), "utf8")).getText(range)).toBe("relu");
});

test("completion offers what is in scope, also in an unfinished statement", async () => {
  const editor = await startEditor();
  const labels = async (marked: string) => {
    const items = await editor.connection.sendRequest(
      lsp.CompletionRequest.type,
      await cursorIn(editor, marked),
    );
    return (items as lsp.CompletionItem[]).map(({ label }) => label);
  };
  const offered = await labels(
    "var ширина\ndef f(hidden) = 1\nforall i in 1..2 {\nsum(1 for k in 1..3) + ‸\n}\nvar later",
  );
  expect(offered).toEqual(expect.arrayContaining(["ширина", "f", "i", "k", "max", "pi", "where"]));
  expect(offered.filter((label) => ["hidden", "later"].includes(label))).toEqual([]);
  expect(await labels('import "st‸"')).toContain("std/activations");
  expect(await labels("var x # ‸")).toEqual([]);
});

test("a completion gets its summary when it is selected", async () => {
  const editor = await startEditor();
  const cursor = await cursorIn(editor, "param n = 3\nvar x[n] binary\n‸");
  const items = await editor.connection.sendRequest(lsp.CompletionRequest.type, cursor);
  const item = (items as lsp.CompletionItem[]).find(({ label }) => label === "x")!;
  const { detail } = await editor.connection.sendRequest(lsp.CompletionResolveRequest.type, item);
  expect(detail).toBe("vector [3], binary");
});

describe("rename", () => {
  const rename = async (editor: Editor, marked: string, newName: string, name?: string) =>
    (await editor.connection.sendRequest(lsp.RenameRequest.type, {
      ...(await cursorIn(editor, marked, name)),
      newName,
    }))!.changes!;
  const applied = (text: string, edits: lsp.TextEdit[]) =>
    TextDocument.applyEdits(documentOf(text.replace("‸", "")), edits);

  test("reaches subscripts and unused bodies, and spares comments and shadowing names", async () => {
    const editor = await startEditor();
    const model =
      "param n\nvar ‸x[n] # x\ndef f(x) = x\ndef g(t) = x_t\nforall i in 1..n: x_i ≥ f(x[i])";
    expect(applied(model, Object.values(await rename(editor, model, "λ"))[0])).toBe(
      "param n\nvar λ[n] # x\ndef f(x) = x\ndef g(t) = λ_t\nforall i in 1..n: λ_i ≥ f(λ[i])",
    );
    const index = "var x[2, 2]\nforall i in 1..2: x_i_‸i = i";
    expect(applied(index, Object.values(await rename(editor, index, "row"))[0])).toBe(
      "var x[2, 2]\nforall row in 1..2: x_row_row = row",
    );
  });

  test("and references reach files that are not open", async () => {
    const files = {
      "lib.qla": "param n = 2",
      "more/b.qla": 'import "../lib.qla"\nvar y[n]',
      "c.qla": "param n = 3",
    };
    const editor = await startEditor(files);
    const model = 'import "./lib.qla"\nvar x[‸n]';
    const changes = await rename(editor, model, "size", "a.qla");
    expect(Object.keys(changes).sort()).toEqual(
      ["a.qla", "lib.qla", "more/b.qla"].map((name) => editor.uri(name)),
    );
    expect(applied(files["more/b.qla"], changes[editor.uri("more/b.qla")])).toContain("y[size]");
    const uses = await editor.connection.sendRequest(lsp.ReferencesRequest.type, {
      textDocument: { uri: editor.uri("a.qla") },
      position: { line: 1, character: 6 },
      context: { includeDeclaration: false },
    });
    expect(uses!.map(({ uri }) => uri).sort()).toEqual([
      editor.uri("a.qla"),
      editor.uri("more/b.qla"),
    ]);
  });

  test("is refused when it would change the meaning", async () => {
    const editor = await startEditor();
    for (const [model, newName, reason] of [
      ["var ‸x, y", "y", "clash"],
      ["var ‸x\nforall i in 1..2: x >= i", "i", "clash"],
      ["var ‸x, y\ny <= pi", "pi", "clash"],
      ["var ‸y, x[2]\nx_1 <= y", "x_1", "clash"],
      ["param n\nvar x[n]\nforall ‸i in 1..n: x_i >= 0", "my_i", "subscript"],
      ["var ‸x", "over", "reserved"],
      ["var ‸x", "a b", "not a name"],
      ["var ‸x\n2x <= 1", "y", "Fix the errors"],
      [`var ‸x\n${"z <= 1\n".repeat(200)}x <= 1`, "y", "Fix the errors"],
      ['import "std/activations"\nvar x\n‸relu(x) <= 1', "r", "standard library"],
      ["var x\n‸abs(x) <= 1", "r", "declares"],
    ]) {
      await expect(rename(editor, model, newName), model).rejects.toThrow(reason);
    }
  });
});

test("the outline and formatting work on the open text", async () => {
  const editor = await startEditor();
  const text = "param α=1\nvar x,y\nrows: forall i in 1..2 { let t=i; cap: x≤t }\nminimize x";
  const { textDocument } = await cursorIn(editor, `‸${text}`);
  expect(
    await editor.connection.sendRequest(lsp.DocumentSymbolRequest.type, { textDocument }),
  ).toMatchObject([
    { name: "α", selectionRange: lsp.Range.create(0, 6, 0, 7) },
    { name: "x" },
    { name: "y" },
    { name: "rows", children: [{ name: "t" }, { name: "cap" }] },
    { name: "minimize" },
  ]);

  const options = { tabSize: 2, insertSpaces: true };
  const format = (textDocument: { uri: string }) =>
    editor.connection.sendRequest(lsp.DocumentFormattingRequest.type, { textDocument, options });
  expect(TextDocument.applyEdits(documentOf(text), (await format(textDocument))!)).toBe(
    "param α = 1\nvar x, y\nrows: forall i in 1..2 { let t = i; cap: x ≤ t }\nminimize x\n",
  );
  expect(await format((await cursorIn(editor, "‸2x=1")).textDocument)).toEqual([]);
});
