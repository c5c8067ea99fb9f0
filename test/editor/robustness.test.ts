import fc from "fast-check";
import { expect, test } from "vitest";
import { AnalysedFile } from "../../src/editor/lsp/analysed-file.js";
import { completions } from "../../src/editor/lsp/completion.js";
import { hover } from "../../src/editor/lsp/hover.js";
import { outline } from "../../src/editor/lsp/outline.js";
import { textOf } from "../../src/editor/lsp/places.js";
import { anyText, wellFormedText } from "../syntax/random-text.js";
import { runs } from "../support/effort.js";

test("at any place in any text, requests are answered and references spell their symbols", () => {
  fc.assert(
    fc.property(fc.oneof(anyText, wellFormedText), fc.nat(), (typed, place) => {
      const text = `param format\nvar x[3], цена\n${typed}`;
      const file = new AnalysedFile({ name: "untitled:1", text }, new Map());
      const offset = place % (text.length + 1);
      const labels = completions(file, offset).map(({ label }) => label);
      expect(new Set(labels).size).toBe(labels.length);
      expect(outline(file.syntax.statements)[0].name).toBe("format");
      if (file.referenceAt(offset)) expect(hover(file, offset)).toBeDefined();
      for (const { span, symbol } of file.analysis.references) {
        expect(textOf(span).normalize()).toBe(symbol.name);
      }
    }),
    { seed: 1, numRuns: runs(100, 400) },
  );
});
