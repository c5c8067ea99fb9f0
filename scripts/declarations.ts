import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";

/** Writes the declarations of the entry points, and of only those files that these refer to. */
export function writeDeclarations(entries: readonly string[], folder: string): void {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ".");
  const program = ts.createProgram(entries, {
    ...options,
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
  });
  const needed = new Set(entries.map((entry) => resolve(entry)));
  for (const file of needed) {
    const text = declarationOf(program, file);
    ts.sys.writeFile(join(folder, relative("src", file).replace(/\.ts$/, ".d.ts")), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith(".")) continue;
      needed.add(resolve(dirname(file), fileName.replace(/\.js$/, ".ts")));
    }
  }
}

function declarationOf(program: ts.Program, file: string): string {
  let declaration: string | undefined;
  program.emit(program.getSourceFile(file), (_, text) => (declaration = text));
  if (declaration === undefined) throw new Error(`No declarations for ${file}: run tsc to see why`);
  return declaration;
}
