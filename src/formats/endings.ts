/** Whether a file is in the LP or the MPS format, which may be packed with gzip. */
export function isInstanceFile(name: string): boolean {
  return /\.(lp|mps)(\.gz)?$/i.test(name);
}
