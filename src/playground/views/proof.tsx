import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { formatCount } from "../../results/numbers.js";
import { MAX_FILE_BYTES } from "../../load/file-system.js";
import type { Verification } from "../../verify/verify.js";
import { Download } from "../controls/download.js";
import { FilePicker } from "../controls/file-picker.js";
import { Tell } from "../controls/notice.js";
import { Table, type Cell } from "../controls/table.js";
import { stemOf, type Project } from "../project/project.js";
import type { Proof } from "../work/proof.js";
import type { Runner } from "../work/use-runner.js";
import { Empty, Messages } from "./messages.js";

const LONGEST_FRACTION = 40;
const SHOWN_CHARACTERS = 1500;

const ABOUT =
  "Certify writes a proof of the answer. A checker that shares no code with the search then verifies it against the model, in exact arithmetic.";

function verdictOn({ verified, status }: Verification): string {
  if (!verified) return "The certificate is rejected.";
  if (status === "limit")
    return "Verified, but it proves only what is listed here, and no optimum.";
  return `Verified: ${status}.`;
}

function factsOf({ verification, result, certificate = "" }: Proof): Cell[][] {
  const {
    objective,
    bound,
    exact = {},
    margin,
  } = verification?.verified ? verification : ({} as Partial<Verification>);
  const short = (fraction = ""): string => (fraction.length <= LONGEST_FRACTION ? fraction : "");
  const nodes = result?.stats.proof?.nodes;
  const rows = [
    ["objective", objective, short(exact.objective)],
    ["bound", bound, short(exact.bound)],
    ["margin", margin, ""],
    ["nodes", nodes === undefined ? nodes : formatCount(nodes), ""],
    ["bytes", formatCount(certificate.length), ""],
  ];
  return rows.filter(([, value]) => value !== undefined);
}

function Findings({ proof, isRunning }: { proof: Proof; isRunning: boolean }): JSX.Element {
  const { certificate, verification } = proof;
  if (certificate === undefined)
    return <Empty>{isRunning ? "Proving…" : "No certificate was made."}</Empty>;
  const waiting = isRunning ? "Verifying…" : "The certificate has not been verified.";
  return (
    <>
      <p class={verification?.verified === false ? "verdict alarm" : "verdict"}>
        {verification ? verdictOn(verification) : waiting}
      </p>
      {verification?.reason && <p>{verification.reason}</p>}
      <Table headers={["", "value", "exactly"]} rows={factsOf(proof)} keyColumns={1} />
      <h3>The certificate</h3>
      <pre>
        {certificate.slice(0, SHOWN_CHARACTERS)}
        {certificate.length > SHOWN_CHARACTERS && "…"}
      </pre>
    </>
  );
}

export function ProofView({ project, runner }: { project: Project; runner: Runner }): JSX.Element {
  const tell = useContext(Tell);
  const { proof, busyWith } = runner;
  const { certificate, faults } = proof ?? {};
  const isRunning = busyWith === "prove";
  const isStale = proof !== undefined && proof.files !== project.files;
  const open = async ([file]: readonly File[]): Promise<void> => {
    if (file.size <= MAX_FILE_BYTES) return runner.prove(project, await file.text());
    tell(`${file.name} is past the limit of ${MAX_FILE_BYTES / 2 ** 20} MB. Use qlac verify.`);
  };
  return (
    <>
      <div class="toolbar">
        <button disabled={isRunning} onClick={() => runner.prove(project)}>
          Certify
        </button>
        {certificate !== undefined && (
          <button disabled={isRunning} onClick={() => runner.prove(project, certificate)}>
            Verify
          </button>
        )}
        <FilePicker accept=".qlc" onPick={open}>
          Verify a file
        </FilePicker>
        {isStale && <span class="stale">edited since</span>}
        <span class="end">
          {certificate !== undefined && (
            <Download name={`${stemOf(project.files[0].name)}.qlc`} content={() => certificate}>
              QLC
            </Download>
          )}
        </span>
      </div>
      <div class="scroll" tabIndex={0}>
        <Messages list={faults} />
        {proof ? <Findings {...{ proof, isRunning }} /> : <Empty>{ABOUT}</Empty>}
      </div>
    </>
  );
}
