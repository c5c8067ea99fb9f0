import { InvalidArgumentError, Option, type Command } from "commander";
import { examples } from "../help.js";

/** A browser keeps saved work by port, so the same one is used whenever it is free. */
const USUAL_PORT = 7522;
const LAST_PORT = 65_535;

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= LAST_PORT) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${LAST_PORT}.`);
}

export function register(program: Command): void {
  program
    .command("playground")
    .description("serve the playground on this machine, or write it as a static site")
    .addOption(
      new Option("--port <number>", `0 is any free port (default: ${USUAL_PORT}, if it is free)`)
        .argParser(port)
        .conflicts("output"),
    )
    .option("-o, --output <folder>", "write the site here, and serve nothing")
    .addHelpText("after", examples("qlac playground", "qlac playground -o site"))
    .action(async (flags: { port?: number; output?: string }) => {
      const { serveSite, writeSite } = await import("../../node/site.js");
      if (flags.output !== undefined) return writeSite(flags.output);
      const url = await serveSite(flags.port === undefined ? [USUAL_PORT, 0] : [flags.port]);
      process.stdout.write(`${url}\n`);
      process.stderr.write("Open this address in a browser. Ctrl-C stops the server.\n");
    });
}
