// Times how long `qlac lsp` takes to answer an edit in a model of 2,000 lines.
import { tmpdir } from "node:os";
import { HoverRequest, Range } from "vscode-languageserver-protocol/node.js";
import { Editor } from "../../test/support/editor.js";

const LINES = 2000;
const EDITS = 50;
const TARGET_MILLISECONDS = 200;

/** Ten lines that use most of the language. Nearly every line depends on `most`. */
function section(k: number): string[] {
  return [
    k === 1 ? "param most = 100" : `# Plant ${k}`,
    `param cost${k} = [[${k}, 2, -1, 4], [3, -${k}, 5, 1], [0, 7, 2, -3]]`,
    `var x${k}[4], start${k}[4] in [0, most + ${k}]`,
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

/** Text that is typed at a place and deleted again, and how many errors it causes. */
interface Edit {
  readonly line: number;
  readonly column: number;
  readonly text: string;
  readonly errors: number;
}

const MIDDLE = LINES / 2 - 1;
const KINDS: Record<string, Edit> = {
  "mistype a name": { line: MIDDLE, column: "count(x".length, text: "z", errors: 1 },
  "insert a line at the top": { line: 0, column: 0, text: "var spare\n", errors: 0 },
  "open a bracket": { line: MIDDLE, column: 0, text: "(", errors: 1 },
  "open a block": { line: MIDDLE, column: 0, text: "forall k in 1..2 {\n", errors: 1 },
  "change what all use": { line: 0, column: "param most = ".length, text: "1", errors: 0 },
  "rename what all use": { line: 0, column: "param most".length, text: "s", errors: 101 },
};

const lines = Array.from({ length: LINES / section(0).length }, (_, k) => section(k + 1)).flat();
const name = "untitled:plants";
const openings: number[] = [];
const hovers: number[] = [];

/** Each kind gets a new server, so that its first edits meet code that is not yet optimised. */
async function timeEdits({ line, column, text, errors }: Edit): Promise<number[]> {
  const editor = new Editor(tmpdir());
  await editor.start();
  openings.push(await timed(() => editor.open(name, lines.join("\n"))));
  const place = Range.create(line, column, line, column);
  const typed = text.endsWith("\n")
    ? Range.create(line, column, line + 1, 0)
    : Range.create(line, column, line, column + text.length);
  const edits: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const types = edit % 2 === 0;
    edits.push(
      await timed(async () => {
        const answer = await editor.edit(name, types ? place : typed, types ? text : "");
        if (answer.filter(({ severity }) => severity === 1).length !== (types ? errors : 0)) {
          throw new Error(`wrong answer: ${JSON.stringify(answer)}`);
        }
      }),
    );
    const cursor = { textDocument: { uri: name }, position: { line: MIDDLE - 1, character: 3 } };
    hovers.push(await timed(() => editor.connection.sendRequest(HoverRequest.type, cursor)));
  }
  await editor.stop();
  return edits;
}

const edits: Record<string, ReturnType<typeof summary>> = {};
for (const [kind, edit] of Object.entries(KINDS)) edits[kind] = summary(await timeEdits(edit));

console.log(`Milliseconds in a model of ${lines.length} lines, over ${EDITS} edits of each kind:`);
console.table({ open: summary(openings), ...edits, hover: summary(hovers) });
const isMet = Object.values(edits).every(({ slowest }) => slowest <= TARGET_MILLISECONDS);
console.log(`Every edit within ${TARGET_MILLISECONDS} ms: ${isMet ? "yes" : "no"}`);
