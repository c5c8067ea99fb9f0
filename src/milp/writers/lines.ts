import { keepDeadline } from "../../convex/deadline.js";

const LINES_PER_BLOCK = 1024;

/** Joins lines in blocks as they come, since a million small strings take several times their text. */
export function textOf(lines: Iterable<string>): string {
  const blocks: string[] = [];
  let block: string[] = [];
  for (const line of lines) {
    if (block.push(line) < LINES_PER_BLOCK) continue;
    keepDeadline();
    blocks.push(block.join("\n"));
    block = [];
  }
  return [...blocks, ...block, ""].join("\n");
}
