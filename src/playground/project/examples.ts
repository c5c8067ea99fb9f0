import type { Project } from "./project.js";
import { revivingBytes } from "./share.js";

export interface Example {
  readonly name: string;
  /** The first sentence of the model's opening comment. */
  readonly summary: string;
  readonly project: Project;
}

/** Those of examples/ as JSON, which the build puts in. The playground opens on the first. */
declare const GALLERY: string;

export const examples: readonly Example[] = JSON.parse(GALLERY, revivingBytes);
