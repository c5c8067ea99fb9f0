import type { EditorView } from "@codemirror/view";
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Compiled } from "../../api/solve.js";
import { countOf } from "../../results/numbers.js";
import { Choice } from "../controls/choice.js";
import { Download } from "../controls/download.js";
import { Switch } from "../controls/switch.js";
import { Code } from "../editor/code.js";
import { forListing } from "../editor/extensions.js";
import { scrollToLine } from "../editor/lines.js";
import { stemOf, type Project } from "../project/project.js";
import { ask, modelOf } from "../work/model.js";
import { overlap, type Place } from "../work/place.js";
import type { Stage, StageName } from "../work/stage.js";
import { useAnswer } from "../work/use-answer.js";
import { Empty, Messages } from "./messages.js";

/** What the user points at, in the source or in the listing. */
export interface Pointer {
  readonly place: Place;
  readonly isInSource: boolean;
}

interface Props {
  readonly files: Project["files"];
  readonly pointer?: Pointer;
  readonly onPoint: (pointer: Pointer | undefined) => void;
}

const STAGES: Record<StageName, string> = {
  dnf: "Disjunctive form",
  bigm: "Big-M",
  hull: "Hull",
};
const TYPING_MILLISECONDS = 300;

function Listing({
  stage,
  pointer,
  onPoint,
}: Omit<Props, "files"> & { stage: Stage }): JSX.Element {
  const view = useRef<EditorView>(undefined);
  const lines = useMemo(
    () =>
      stage.places.flatMap((place, k) =>
        place && pointer && overlap(place, pointer.place) ? [k + 1] : [],
      ),
    [stage, pointer],
  );
  useEffect(() => {
    if (!pointer?.isInSource || lines.length === 0) return;
    // A disjunction's binaries are listed far above its rows, and say less.
    const { doc } = view.current!.state;
    const isRow = (line: number): boolean => !doc.line(line).text.startsWith("var ");
    scrollToLine(view.current!, lines.find(isRow) ?? lines[0]);
  }, [lines]);
  return (
    <Code
      text={stage.text}
      extensions={() => forListing("The compiled program")}
      marks={[{ kind: "linked", lines }]}
      onPoint={(line) => {
        const place = stage.places[line - 1];
        onPoint(place && { place, isInSource: false });
      }}
      onView={(made) => (view.current = made)}
    />
  );
}

export function StagesView({ files, ...pointing }: Props): JSX.Element {
  const [name, setName] = useState<StageName>("dnf");
  const [presolve, setPresolve] = useState(true);
  const { value, faults, isPending } = useAnswer(
    (signal) => ask(modelOf(files), "stage", { name, presolve, signal }),
    [files, name, presolve],
    TYPING_MILLISECONDS,
  );
  const counts = Object.entries(value?.size ?? {}).filter(([, count]) => count > 0);
  const exported = async (format: string): Promise<string> =>
    (
      await modelOf(files).call<Compiled>("compile", {
        options: { formulation: name, presolve, format },
      })
    ).text;
  return (
    <>
      <div class="toolbar">
        <Choice
          label="Stage"
          values={Object.keys(STAGES) as StageName[]}
          texts={STAGES}
          value={name}
          onChange={setName}
        />
        <Switch label="Presolve" isOn={presolve} onChange={setPresolve} />
        <span class="end">
          {value &&
            name !== "dnf" &&
            ["lp", "mps"].map((format) => (
              <Download
                name={`${stemOf(files[0].name)}-${name}.${format}`}
                content={() => exported(format)}
              >
                {format.toUpperCase()}
              </Download>
            ))}
        </span>
      </div>
      {value ? (
        <div class="listing" aria-busy={isPending}>
          <Listing stage={value} {...pointing} />
          <footer class="faint">
            <span>{counts.map(([noun, count]) => countOf(count, noun)).join(" · ")}</span>
            <span class="end">Point at a line to see its rows.</span>
          </footer>
        </div>
      ) : (
        <div class="scroll">{faults ? <Messages list={faults} /> : <Empty>Compiling…</Empty>}</div>
      )}
    </>
  );
}
