import { decode } from "../../load/decode.js";
import { MAX_FILE_BYTES } from "../../load/file-system.js";
import { isData, isSolverFile, isSource, projectOf, stemOf, withFile } from "./project.js";
import { MOST_FILES, type Project, type ProjectFile } from "./project.js";

export const ACCEPTED_FILES = ".qla,.json,.csv,.tsv,.xlsx,.lp,.mps,.gz";

/** Each key press in the editor copies the whole text. */
export const MOST_EDITED_BYTES = 2 ** 21;

export async function readUpload(file: File): Promise<ProjectFile> {
  const { name, size } = file;
  if (![isSource, isSolverFile, isData].some((isKind) => isKind(name))) {
    throw new Error(`${name} is no model (.qla, .lp, .mps) and no data (.json, .csv, .xlsx).`);
  }
  if (size > MAX_FILE_BYTES) {
    throw new Error(`${name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MB.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const isEdited = size <= MOST_EDITED_BYTES && !/\.(xlsx|gz)$/i.test(name);
  return { name, content: isEdited ? decode(bytes) : bytes };
}

const textOf = ({ content }: ProjectFile): string => (typeof content === "string" ? content : "");

/** A table that is named after a parameter or a set is that one's, as a workbook's sheet is. */
function assigned(file: ProjectFile, model: ProjectFile): ProjectFile {
  const stem = stemOf(file.name);
  const declarations = textOf(model).match(/^\s*(?:param|set)\s[^#=\n]*/gm) ?? [];
  const names = declarations.flatMap((line) => line.split(/[^\p{L}\p{M}\p{Nd}_]+/u));
  return /\.[ct]sv$/i.test(file.name) && names.includes(stem) ? { ...file, gives: stem } : file;
}

/** Data and imports join the project. Any other model among the files starts a new one. */
export function withUploads(
  project: Project,
  uploads: readonly ProjectFile[],
): { project: Project; isNew: boolean } {
  const isImported = ({ name }: ProjectFile): boolean =>
    [...project.files, ...uploads].some(
      (file) => textOf(file).includes(`"${name}"`) || textOf(file).includes(`"./${name}"`),
    );
  const model = uploads.find((file) => !isData(file.name) && !isImported(file));
  let joined = model ? projectOf(model) : project;
  for (const file of uploads) {
    const { gives } = joined.files.find(({ name }) => name === file.name) ?? {};
    joined = withFile(joined, gives ? { ...file, gives } : assigned(file, joined.files[0]));
  }
  if (joined.files.length > MOST_FILES)
    throw new Error(`A project holds ${MOST_FILES} files at most.`);
  return { project: joined, isNew: model !== undefined };
}
