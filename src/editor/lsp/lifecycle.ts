import { ErrorCodes, ResponseError } from "vscode-languageserver";

/** The protocol allows requests only between `initialize` and `shutdown`. */
export class Lifecycle {
  private stage: "starting" | "running" | "shut down" = "starting";

  get isRunning(): boolean {
    return this.stage === "running";
  }

  start(): void {
    if (this.stage !== "starting") {
      throw new ResponseError(ErrorCodes.InvalidRequest, "The server is already initialised.");
    }
    this.stage = "running";
  }

  readonly shutDown = this.guard(() => void (this.stage = "shut down"));

  guard<Params, Answer>(answer: (params: Params) => Answer): (params: Params) => Answer {
    return (params) => {
      if (this.isRunning) return answer(params);
      throw this.stage === "starting"
        ? new ResponseError(ErrorCodes.ServerNotInitialized, "The server is not initialised.")
        : new ResponseError(ErrorCodes.InvalidRequest, "The server has shut down.");
    };
  }
}
