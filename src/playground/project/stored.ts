// A project as links and the browser's storage hold it. Those outlive this code: whatever was once
// written must stay readable, so a change of this shape needs a new version.
import { DEFAULT_SETTINGS, METHODS, MOST_FILES } from "./project.js";
import type { Project, ProjectFile, Settings } from "./project.js";

export const VERSION = 1;

type Fields = Readonly<Record<string, unknown>>;

const fieldsOf = (value: unknown): Fields => Object(value) as Fields;

function fileFrom(stored: unknown): ProjectFile {
  const { name, content, gives } = fieldsOf(stored);
  const hasName = typeof name === "string" && name !== "" && !/[/\p{Cs}]/u.test(name);
  if (!hasName || !(typeof content === "string" || content instanceof Uint8Array)) {
    throw new Error("A file lacks its name or its content.");
  }
  return { name, content, ...(typeof gives === "string" && { gives }) };
}

const isMethod = (value: unknown): value is Settings["method"] =>
  typeof value === "string" && Object.hasOwn(METHODS, value);

function settingsFrom(stored: unknown): Settings {
  const { method, timeLimit, all } = fieldsOf(stored);
  return {
    method: isMethod(method) ? method : DEFAULT_SETTINGS.method,
    timeLimit:
      typeof timeLimit === "number" && timeLimit > 0 ? timeLimit : DEFAULT_SETTINGS.timeLimit,
    all: all === true,
  };
}

/** Anybody may have written it. */
export function projectFrom(stored: unknown): Project {
  const { files, settings } = fieldsOf(stored);
  if (!Array.isArray(files) || files.length === 0 || files.length > MOST_FILES) {
    throw new Error(`A project has 1 to ${MOST_FILES} files.`);
  }
  const read = files.map(fileFrom);
  if (new Set(read.map(({ name }) => name)).size < read.length) {
    throw new Error("Two files have the same name.");
  }
  return { files: read, settings: settingsFrom(settings) };
}
