// A link's fragment is `v1=` and the stored project as JSON, deflated, in URL-safe base 64.
import { MAX_FILE_BYTES } from "../../load/file-system.js";
import type { Project } from "./project.js";
import { projectFrom, VERSION } from "./stored.js";

const SHARED = /^v(\d+)=(.*)$/s;

export const isShared = (fragment: string): boolean => SHARED.test(fragment);

function toBase64(bytes: Uint8Array): string {
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(binary, (character) => character.charCodeAt(0));
}

/** For `JSON.stringify` and `JSON.parse`: a workbook's bytes are `{base64}`. */
export function replacingBytes(_: string, value: unknown): unknown {
  return value instanceof Uint8Array ? { base64: toBase64(value) } : value;
}

export function revivingBytes(_: string, value: { base64?: unknown } | null): unknown {
  return typeof value?.base64 === "string" ? fromBase64(value.base64) : value;
}

export async function fragmentOf(project: Project): Promise<string> {
  const json = JSON.stringify(project, replacingBytes);
  const deflated = new Blob([json]).stream().pipeThrough(new CompressionStream("deflate"));
  return `v${VERSION}=${toBase64(new Uint8Array(await new Response(deflated).arrayBuffer()))}`;
}

/** A short link can inflate a thousandfold. */
function inflated(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  let size = 0;
  const limited = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MAX_FILE_BYTES) throw new Error("The project is too large.");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Response(stream.pipeThrough(limited)).text();
}

export async function projectIn(fragment: string): Promise<Project> {
  const [, version, payload] = SHARED.exec(fragment) ?? [];
  if (Number(version) > VERSION) throw new Error("This link needs a newer version of qlac.");
  try {
    const stored: unknown = JSON.parse(await inflated(fromBase64(payload)), revivingBytes);
    return projectFrom(stored);
  } catch (cause) {
    throw new Error("This link cannot be read. It may have been cut short on its way.", { cause });
  }
}
