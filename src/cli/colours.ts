import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** Whether the stream can show colours and redraw a line. */
export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY === true && process.env.TERM !== "dumb";

/** Colour is decided for each stream, since one is often redirected and the other not. */
export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : isTerminal(stream);
  return picocolors.createColors(wanted && !NO_COLOR);
}

/** Keeps text from a user's file from acting as terminal commands. The length does not change. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
