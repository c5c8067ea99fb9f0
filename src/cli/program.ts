import { Command, CommanderError } from "commander";
import { fstatSync, writeFileSync } from "node:fs";
import { readManifest } from "../node/package-path.js";
import { EXIT, exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { examples } from "./help.js";
import { printDiagnostics } from "./print-diagnostics.js";

type Register = (program: Command) => void;

function createProgram(subcommands: readonly Register[]): Command {
  const program = new Command("qlac")
    .description("Solve disjunctive programs, natively or through a MILP reformulation.")
    .version(readManifest().version)
    .showHelpAfterError("(add --help for usage, as in: qlac solve model.qla --data data.json)")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "qlac solve model.qla",
        "qlac compare model.qla --data data.json",
        "qlac help solve",
      ),
    );
  for (const register of subcommands) register(program);
  return program;
}

function reportFailure(failure: unknown): number {
  if (failure instanceof CommanderError) return failure.exitCode === 0 ? EXIT.decided : EXIT.usage;
  const { status, diagnostics } = answerForFailure(failure);
  printDiagnostics(diagnostics);
  if (process.env.QLAC_DEBUG) console.error(failure);
  return exitStatusOf(status);
}

function handleWriteErrors(stream: NodeJS.WriteStream): void {
  stream.on("error", (failure: NodeJS.ErrnoException) => {
    // A reader such as `head` has all that it wants.
    if (failure.code === "EPIPE") return;
    if (stream === process.stdout) console.error(`error: cannot write output: ${failure.message}`);
    process.exit(EXIT.badInput);
  });
}

/** Node writes to a redirected file once, and does not notice when a full disk takes only a part. */
function noticeShortWrites(stream: typeof process.stdout): void {
  if (!fstatSync(stream.fd).isFile()) return;
  stream._write = (chunk: Buffer, _, done) => {
    try {
      writeFileSync(stream.fd, chunk);
    } catch (failure) {
      return done(failure as Error);
    }
    done();
  };
}

export async function runProgram(subcommands: readonly Register[]): Promise<void> {
  noticeShortWrites(process.stdout);
  [process.stdout, process.stderr].forEach(handleWriteErrors);
  try {
    await createProgram(subcommands).parseAsync();
  } catch (failure) {
    // Not `process.exit`, which would cut off output that a pipe has not taken yet.
    process.exitCode = reportFailure(failure);
  }
}
