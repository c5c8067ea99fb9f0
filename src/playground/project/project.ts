import type { FileContent } from "../../load/memory-files.js";

export const METHODS = { native: "Native search", bigm: "MILP, big-M", hull: "MILP, hull" };

export interface ProjectFile {
  readonly name: string;
  /** Bytes for a workbook, and for whatever is too large to edit. */
  readonly content: FileContent;
  /** The parameter or set that a data file is for, as in `--data NAME=FILE`. */
  readonly gives?: string;
}

export interface Settings {
  readonly method: keyof typeof METHODS;
  /** In seconds. */
  readonly timeLimit: number;
  readonly all: boolean;
}

/** The first file is the model. The others are what it imports, and its data. */
export interface Project {
  readonly files: readonly ProjectFile[];
  readonly settings: Settings;
}

/** Each file has an editor of its own. */
export const MOST_FILES = 100;

export const DEFAULT_SETTINGS: Settings = { method: "native", timeLimit: 60, all: false };

export const isSource = (name: string): boolean => /\.qla$/i.test(name);
export const isSolverFile = (name: string): boolean => /\.(lp|mps)(\.gz)?$/i.test(name);
export const isData = (name: string): boolean => /\.(json|csv|tsv|xlsx)$/i.test(name);
export const isWorkbook = (name: string): boolean => /\.xlsx$/i.test(name);
export const stemOf = (name: string): string => name.replace(/\.\w+(\.gz)?$/, "");

export function projectOf(...files: ProjectFile[]): Project {
  return { files, settings: DEFAULT_SETTINGS };
}

export function withFile(project: Project, file: ProjectFile): Project {
  const { files } = project;
  const position = files.findIndex(({ name }) => name === file.name);
  return { ...project, files: position < 0 ? [...files, file] : files.with(position, file) };
}

/** As they would follow `--data`. The `./` keeps a name with `=` in it from being read as NAME=FILE. */
export function dataArguments(files: Project["files"]): string[] {
  return files
    .filter(({ name }, position) => position > 0 && isData(name))
    .map(({ name, gives }) =>
      gives ? `${gives}=${name}` : name.includes("=") ? `./${name}` : name,
    );
}
