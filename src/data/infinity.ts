export const DATA_HINT = 'data holds only numbers, with "inf" and "-inf" for the infinities';

export function infinityNamed(text: unknown): number | undefined {
  const match = typeof text === "string" && /^([+-]?)(inf|infinity|∞)$/i.exec(text);
  return match ? Number(`${match[1]}Infinity`) : undefined;
}
