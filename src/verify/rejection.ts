/** Why a line of a certificate does not hold. */
export class Rejection extends Error {}

export function reject(reason: string): never {
  throw new Rejection(reason);
}
