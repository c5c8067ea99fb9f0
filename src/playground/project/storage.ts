// Every project that has been edited is kept in the browser, until its owner deletes it.
import { createStore, del, entries, get, set, update } from "idb-keyval";
import type { Project } from "./project.js";
import { projectFrom, VERSION } from "./stored.js";

export interface Work {
  readonly id: string;
  readonly project: Project;
  /** A value of `Date.now()`. */
  readonly savedAt: number;
}

interface Entry {
  readonly version: number;
  readonly project: unknown;
  readonly savedAt: number;
}

const store = createStore("qlac-playground", "work");

const newId = (): string => crypto.getRandomValues(new BigUint64Array(1))[0].toString(36);

function workFrom(id: string, entry: Entry | undefined): Work[] {
  if (entry?.version !== VERSION) return [];
  return [{ id, project: projectFrom(entry.project), savedAt: entry.savedAt }];
}

export async function findWork(id: string): Promise<Work | undefined> {
  return workFrom(id, await get<Entry>(id, store))[0];
}

/** The latest first. */
export async function listWork(): Promise<Work[]> {
  const all = await entries<string, Entry>(store);
  return all.flatMap((entry) => workFrom(...entry)).sort((a, b) => b.savedAt - a.savedAt);
}

export const deleteWork = (id: string): Promise<void> => del(id, store);

/** Saves the versions of one open project, skipping those that a later one overtakes. */
export class Saver {
  private unsaved: Project | undefined;
  private writing = Promise.resolve();

  constructor(
    private saved: Pick<Work, "id" | "savedAt"> | undefined,
    private readonly onSaved: (id: string) => void,
    private readonly onFailure: () => void,
  ) {}

  get hasUnsaved(): boolean {
    return this.unsaved !== undefined;
  }

  save(project: Project): void {
    this.unsaved = project;
    this.writing = this.writing.then(() => this.writeLatest()).catch(this.onFailure);
  }

  async isSaved(): Promise<boolean> {
    await this.writing;
    return !this.hasUnsaved;
  }

  private async writeLatest(): Promise<void> {
    const latest = this.unsaved;
    if (latest) await this.write(latest);
    if (this.unsaved === latest) this.unsaved = undefined;
  }

  /** If another tab has changed the project meanwhile, both versions are kept. */
  private async write(project: Project): Promise<void> {
    const entry = { version: VERSION, project, savedAt: Date.now() };
    let { id } = this.saved ?? { id: newId() };
    let isTaken = false;
    const replacing = (old: Entry | undefined): Entry => {
      isTaken = old !== undefined && old.savedAt !== this.saved?.savedAt;
      return old && isTaken ? old : entry;
    };
    await update(id, replacing, store);
    if (isTaken) await set((id = newId()), entry, store);
    this.saved = { id, savedAt: entry.savedAt };
    this.onSaved(id);
  }
}
