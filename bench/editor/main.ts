// Times how long `qlac lsp` takes to answer an edit in a model of 2,000 lines.
import { tmpdir } from "node:os";
import { HoverRequest, Range } from "vscode-languageserver-protocol/node.js";
import { Editor } from "../../test/support/editor.js";

const LINES = 2000;
const EDITS = 50;
const TARGET_MILLISECONDS = 200;

/** Ten lines that use most of the language, and give about 40 constraints. */
function section(k: number): string[] {
  return [
    `# Plant ${k}`,
    `param cost${k} = [[${k}, 2, -1, 4], [3, -${k}, 5, 1], [0, 7, 2, -3]]`,
    `var x${k}[4], start${k}[4] in [0, ${100 + k}]`,
    `var open${k} binary`,
    `let load${k} = sum(abs(x${k}_i - ${k}) for i in 1..4)`,
    `peak${k}: max(cost${k}_i·x${k}) = ${k} + 10 over i in 1..3`,
    `open${k} => load${k} <= 50 and x${k}_1 >= 2`,
    `forall i in 1..4, j in 1..4 where i != j:`,
    `  start${k}_i + x${k}_i <= start${k}_j or start${k}_j + x${k}_j <= start${k}_i`,
    `count(x${k}_i >= 1 for i in 1..4) <= 3`,
  ];
}

async function timed(action: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

function summary(times: number[]): { median: number; slowest: number } {
  const sorted = times.toSorted((left, right) => left - right).map(Math.round);
  return { median: sorted[sorted.length >> 1], slowest: sorted[sorted.length - 1] };
}

const lines = Array.from({ length: LINES / section(0).length }, (_, k) => section(k + 1)).flat();
const editor = new Editor(tmpdir());
const name = "untitled:plants";
await editor.start();
const opening = await timed(() => editor.open(name, lines.join("\n")));

// Each pair of edits mistypes a name in the middle of the model, and mends it again.
const line = LINES / 2 - 1;
const column = "count(x".length;
const edits: number[] = [];
const hovers: number[] = [];
for (let edit = 0; edit < EDITS; edit++) {
  const mistypes = edit % 2 === 0;
  const range = Range.create(line, column, line, mistypes ? column : column + 1);
  edits.push(
    await timed(async () => {
      const errors = (await editor.edit(name, range, mistypes ? "z" : "")).filter(
        ({ severity }) => severity === 1,
      );
      if (errors.length !== Number(mistypes))
        throw new Error(`wrong answer: ${JSON.stringify(errors)}`);
    }),
  );
  const place = { textDocument: { uri: name }, position: { line: line - 1, character: 3 } };
  hovers.push(await timed(() => editor.connection.sendRequest(HoverRequest.type, place)));
}
await editor.stop();

console.log(`Milliseconds in a model of ${lines.length} lines, over ${EDITS} edits:`);
console.table({
  open: summary([opening]),
  "edit to diagnostics": summary(edits),
  hover: summary(hovers),
});
const isMet = summary(edits).slowest <= TARGET_MILLISECONDS;
console.log(`Every edit within ${TARGET_MILLISECONDS} ms: ${isMet ? "yes" : "no"}`);
