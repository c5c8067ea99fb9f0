// The solution file of AMPL's protocol: a message, the word `Options` with some numbers, the counts
// of rows, duals, columns and values, the duals and the values, `objno 0 CODE`, and any suffixes.

export interface AmplSolution {
  readonly message: string;
  readonly code: number;
  readonly rowCount: number;
  /** In the order of the `.nl` file; none if the solver has no point. */
  readonly values: readonly number[];
}

export function parseAmplSolution(text: string): AmplSolution | undefined {
  if (!/^objno /m.test(text)) return undefined;
  const [, message, numbers, code] =
    /(?<![^])([^]*?)^Options\n([^]*?)^objno \d+ (\d+)/m.exec(text.replaceAll("\r", "")) ?? [];
  if (!code) return undefined;
  const fields = numbers.trim().split(/\s+/).map(Number);
  // A count above four says that it has been raised by two, for a tolerance after the four counts.
  const optionCount = fields[0] > 4 && fields[2] === 3 ? fields[0] - 2 : fields[0];
  const [rowCount, , , valueCount] = fields.slice(optionCount + 1);
  const hasValues = valueCount > 0 && fields.length >= optionCount + 5 + valueCount;
  return {
    message,
    code: Number(code),
    rowCount,
    values: hasValues ? fields.slice(-valueCount) : [],
  };
}
