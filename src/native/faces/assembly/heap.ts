// Memory is handed out once and never taken back, so all of it starts as zeros.
const PAGE_BITS = 16;
const SPARE_PAGES = 16;

let end: usize = (__heap_base + 63) & ~63;

export function reserve(bytes: usize): usize {
  const address = end;
  end += (bytes + 63) & ~63;
  const missing = <i32>(end >> PAGE_BITS) + 1 - memory.size();
  if (missing > 0) memory.grow(missing + SPARE_PAGES + memory.size() / 2);
  return address;
}
