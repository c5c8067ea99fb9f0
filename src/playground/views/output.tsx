import type { JSX } from "preact";
import { Tabs } from "../controls/tabs.js";
import type { Project, Settings } from "../project/project.js";
import type { Runner } from "../work/use-runner.js";
import { CompareView } from "./compare.js";
import { Empty, Messages } from "./messages.js";
import { PlaneView, TreeView } from "./pictures.js";
import { ProofView } from "./proof.js";
import { ResultView } from "./result.js";
import { StagesView, type Pointer } from "./stages.js";
import { Status } from "./status.js";

const VIEWS = ["Result", "Picture", "Tree", "Stages", "Compare", "Proof"] as const;
export type View = (typeof VIEWS)[number];

interface Props {
  readonly project: Project;
  readonly runner: Runner;
  readonly view: View;
  readonly onView: (view: View) => void;
  readonly onSettings: (settings: Settings) => void;
  readonly pointer?: Pointer;
  readonly onPoint: (pointer: Pointer | undefined) => void;
}

function Chosen({ project, runner, view, onSettings, pointer, onPoint }: Props): JSX.Element {
  const { run } = runner;
  if (view === "Result") return <ResultView {...{ run, onSettings }} settings={project.settings} />;
  if (view === "Stages") return <StagesView files={project.files} {...{ pointer, onPoint }} />;
  if (view === "Compare") return <CompareView {...{ project, runner }} />;
  if (view === "Proof") return <ProofView {...{ project, runner }} />;
  const { result } = run ?? {};
  if (run && result && result.status !== "error") {
    const Drawing = view === "Picture" ? PlaneView : TreeView;
    return <Drawing run={{ ...run, result }} />;
  }
  const subject = view === "Picture" ? "its solution set" : "the tree of its search";
  return (
    <div class="scroll">
      <Messages list={result?.diagnostics} />
      {!result && <Empty>{run ? "Solving…" : `Solve the model to see ${subject}.`}</Empty>}
    </div>
  );
}

export function Output(props: Props): JSX.Element {
  const { project, runner, view, onView } = props;
  const { run } = runner;
  return (
    <section class="pane output" aria-label="Output">
      <div class="bar-of-tabs">
        <Tabs label="Views" names={VIEWS} selected={view} onSelect={onView} />
      </div>
      <Status run={run} isStale={run !== undefined && run.files !== project.files} />
      <div class="view" role="tabpanel" aria-label={view}>
        <Chosen {...props} />
      </div>
    </section>
  );
}
