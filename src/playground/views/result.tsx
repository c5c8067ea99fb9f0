import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { indicesText } from "../../model/keys.js";
import type { ResultFormat } from "../../results/formats.js";
import type { ConflictEntry, ReportedDiagnostic, Result } from "../../solve/result.js";
import { lineText, type SourceFile } from "../../syntax/source.js";
import { Choice } from "../controls/choice.js";
import { Download } from "../controls/download.js";
import { Switch } from "../controls/switch.js";
import { METHODS, stemOf, type Settings } from "../project/project.js";
import { ask } from "../work/model.js";
import { useAnswer } from "../work/use-answer.js";
import type { Run } from "../work/use-runner.js";
import { Empty, Messages, PlaceLink } from "./messages.js";
import { Values } from "./values.js";

const FORMATS: Record<ResultFormat, string> = { json: "JSON", csv: "CSV", xlsx: "Workbook" };
const TIME_LIMITS = [1, 10, 60, 600, 3600];
/** A quicker solve has no course to show, nor has one whose values all lie this close. */
const LEAST_CHARTED_SECONDS = 0.25;
const LEAST_CHARTED_SPREAD = 1e-4;
const MOST_CULPRITS = 200;
const LONGEST_QUOTATION = 160;

interface Props {
  readonly run?: Run;
  readonly settings: Settings;
  readonly onSettings: (settings: Settings) => void;
}

function SettingsBar({ settings, onSettings }: Props): JSX.Element {
  const limits = [...new Set([...TIME_LIMITS, settings.timeLimit])].map(String);
  return (
    <div class="toolbar">
      <Choice
        label="Method"
        values={Object.keys(METHODS) as Settings["method"][]}
        texts={METHODS}
        value={settings.method}
        onChange={(method) => onSettings({ ...settings, method })}
      />
      <Choice
        label="Time limit"
        values={limits}
        texts={Object.fromEntries(limits.map((limit) => [limit, `${limit} s`]))}
        value={String(settings.timeLimit)}
        onChange={(limit) => onSettings({ ...settings, timeLimit: Number(limit) })}
      />
      <Switch
        label="All solutions"
        isOn={settings.all}
        onChange={(all) => onSettings({ ...settings, all })}
      />
    </div>
  );
}

function hasCourse({ samples, result }: Run): boolean {
  const values = samples.flatMap(({ objective, bound }) => [objective ?? [], bound ?? []].flat());
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const isSpread = most - least > LEAST_CHARTED_SPREAD * Math.max(1, Math.abs(most));
  // The samples' clock also counts the fetching of the solver's code.
  return isSpread && (result?.stats ?? samples.at(-1)!).seconds >= LEAST_CHARTED_SECONDS;
}

/** The plotting library is fetched only for a solve that is long enough to need it. */
function Course({ run }: { run: Run }): JSX.Element | null {
  const [chart, setChart] = useState<typeof import("./convergence.js")>();
  const isWanted = hasCourse(run);
  useEffect(() => void (isWanted && import("./convergence.js").then(setChart)), [isWanted]);
  return isWanted && chart ? <chart.Convergence samples={run.samples} /> : null;
}

function sourcesOf(files: Run["files"]): Map<string, SourceFile> {
  return new Map(
    files.flatMap(({ name, content: text }) =>
      typeof text === "string" ? [[name, { name, text }]] : [],
    ),
  );
}

function Conflict({ entries, run }: { entries: readonly ConflictEntry[]; run: Run }): JSX.Element {
  const sources = useMemo(() => sourcesOf(run.files), [run.files]);
  const quoted = (file: string, line: number): string | undefined => {
    const source = sources.get(file);
    return source && lineText(source, line).trim().slice(0, LONGEST_QUOTATION);
  };
  return (
    <>
      <h3>The conflict</h3>
      <p class="faint">These cannot all hold. They are marked in the source.</p>
      <ul class="messages">
        {entries.slice(0, MOST_CULPRITS).map(({ file, line, label, indices, bound }) => (
          <li class="error">
            <PlaceLink file={file} line={line} />{" "}
            <code>{bound ?? quoted(file, line) ?? label}</code>{" "}
            {Object.keys(indices).length > 0 && <span class="faint">({indicesText(indices)})</span>}
          </li>
        ))}
        {entries.length > MOST_CULPRITS && <li>and {entries.length - MOST_CULPRITS} more</li>}
      </ul>
    </>
  );
}

function Point({ run, result }: { run: Run; result: Result }): JSX.Element {
  const { model, files } = run;
  const { value, faults } = useAnswer(
    async (signal) => ({ result, tables: await ask(model, "tables", { result, signal }) }),
    [result],
  );
  if (!value) return <Messages list={faults} />;
  return (
    <>
      <Values {...value} />
      <div class="toolbar bare downloads">
        <span class="faint">Download</span>
        {Object.entries(FORMATS).map(([format, title]) => (
          <Download
            name={`${stemOf(files[0].name)}-result.${format}`}
            content={() => model.call<Uint8Array>("resultFile", { result, format })}
          >
            {title}
          </Download>
        ))}
      </div>
    </>
  );
}

/** Duals are asked for at every solve, and a model without labels has done nothing wrong. */
const isTelling = ({ code, severity }: ReportedDiagnostic): boolean =>
  code !== "no-duals" || severity !== "note";

const WITHOUT_POINT: Partial<Record<Result["status"], string>> = {
  infeasible: "No point satisfies the model.",
  unbounded: "The objective has no best value: it improves without end.",
  limit: "No solution was found in the time that it had.",
};

export function ResultView(props: Props): JSX.Element {
  const { run } = props;
  const { result } = run ?? {};
  const remark = result && !result.values && !result.conflict && WITHOUT_POINT[result.status];
  return (
    <>
      <SettingsBar {...props} />
      <div class="scroll" tabIndex={0}>
        {!run && <Empty>Press Solve, or Ctrl+Enter.</Empty>}
        <Messages list={result?.diagnostics.filter(isTelling)} />
        {run && <Course run={run} />}
        {remark && <Empty>{remark}</Empty>}
        {run && result?.conflict && <Conflict entries={result.conflict} run={run} />}
        {run && result?.values && <Point run={run} result={result} />}
      </div>
    </>
  );
}
