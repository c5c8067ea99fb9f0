export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** What `-o` means everywhere: without a file, or with `-`, the text goes to standard output. */
export async function writeOutput(
  file: string | undefined,
  text: string | Uint8Array,
): Promise<void> {
  if (file === undefined || file === "-") return void process.stdout.write(text);
  const { writeTextFile } = await import("../node/write-file.js");
  await writeTextFile(file, text);
}
