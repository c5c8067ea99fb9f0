import type { Style } from "../format/format.js";

/** What the language server needs from its platform. Files go by the names of their sources. */
export interface EditorHost {
  readonly version?: string;
  nameOfUri(uri: string): string;
  uriOfName(name: string): string;
  /** The models under the editor's folders, which are given as URIs. */
  modelsIn(folders: readonly string[]): Promise<string[]>;
  styleFor(name: string): Promise<Style>;
}
