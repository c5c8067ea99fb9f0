import type { Incumbent } from "../incumbent.js";
import { ALWAYS, Literals } from "./literals.js";
import type { Nogoods } from "./nogoods.js";

const HEADER = 2;
const LARGEST_SHARED_GLUE = 6;
/** Nobody may be listening yet, so the numbers waiting to go out are limited. */
const LARGEST_BATCH = 1 << 17;

/**
 * Nogoods on their way between threads. A batch is the cutoff under which it holds, the divide, and
 * then for each nogood its glue, its size and its literals.
 */
export class SharedClauses {
  /** A guard that thread 0 has chosen. Even threads search where it holds, and odd ones where not. */
  divide = ALWAYS;
  hasCompany = false;
  private outgoing: number[] = [];
  private readonly incoming: Float64Array[] = [];
  private readonly literals = new Literals();

  constructor(
    private readonly incumbent: Incumbent,
    private readonly worker: number,
  ) {}

  /** A batch waits until the solution that it was learned under has arrived too. */
  private get areDue(): boolean {
    return this.incoming.length > 0 && this.incoming[0][0] >= this.incumbent.cutoff;
  }

  record({ views, values, size }: Literals, glue: number): void {
    if (glue > LARGEST_SHARED_GLUE || this.outgoing.length > LARGEST_BATCH) return;
    this.outgoing.push(glue, size);
    for (let k = 0; k < size; k++) this.outgoing.push(views[k], values[k]);
  }

  send(): Float64Array {
    if (this.outgoing.length === 0) return new Float64Array(0);
    const batch = new Float64Array(HEADER + this.outgoing.length);
    batch[0] = this.incumbent.cutoff;
    batch[1] = this.worker === 0 ? this.divide : ALWAYS;
    batch.set(this.outgoing, HEADER);
    this.outgoing = [];
    return batch;
  }

  receive(batch: Float64Array): void {
    if (batch.length === 0) return;
    this.hasCompany = true;
    this.incoming.push(batch);
    if (batch[1] !== ALWAYS) this.divide = batch[1];
  }

  /** At the root. False if a clause leaves no point. */
  deliver(nogoods: Nogoods): boolean {
    const { literals } = this;
    while (this.areDue) {
      const batch = this.incoming.shift()!;
      for (let at = HEADER; at < batch.length;) {
        const glue = batch[at++];
        const end = at + 1 + 2 * batch[at++];
        for (literals.size = 0; at < end; at += 2) literals.add(batch[at], batch[at + 1]);
        if (!nogoods.addAtRoot(literals, glue)) return false;
      }
    }
    return true;
  }
}
