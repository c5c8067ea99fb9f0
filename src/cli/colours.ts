import picocolors from "picocolors";

export type Colours = ReturnType<typeof picocolors.createColors>;

/** Colour is decided for each stream, since one is often redirected and the other not. */
export function coloursFor(stream: NodeJS.WriteStream): Colours {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? FORCE_COLOR !== "0" : stream.isTTY === true && TERM !== "dumb";
  return picocolors.createColors(wanted && !NO_COLOR);
}

/** Keeps text from a user's file from acting as terminal commands. The length does not change. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
