import type { Project } from "./project.js";

export interface Example {
  readonly name: string;
  /** The first sentence of the model's opening comment. */
  readonly summary: string;
  readonly project: Project;
}

/** Those of examples/, which the build puts in. The playground opens on the first. */
declare const GALLERY: readonly Example[];

export const examples = GALLERY;
