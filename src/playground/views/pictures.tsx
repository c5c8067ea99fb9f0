import type { ComponentChildren, JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import { NATIVE_CHOICES, withNativeDefaults } from "../../native/options.js";
import type { Result } from "../../solve/result.js";
import { Choice } from "../controls/choice.js";
import { Download } from "../controls/download.js";
import { stemOf } from "../project/project.js";
import { ask } from "../work/model.js";
import { useAnswer, type Awaiting } from "../work/use-answer.js";
import type { Run } from "../work/use-runner.js";
import { Empty, Messages } from "./messages.js";

/** The tree comes from a search of its own, of which only the first nodes can be shown. */
const TREE_SECONDS = 2;
const MOST_GROWTH = 1.6;

export interface Solved extends Run {
  readonly result: Result;
}

interface FigureProps {
  readonly name: string;
  readonly description: string;
  readonly svg: Awaiting<string>;
  readonly children: ComponentChildren;
}

/** A picture fills its pane, so that a lecture hall can read it, but a tiny one is not blown up. */
function limitGrowth({ currentTarget: image }: { currentTarget: HTMLImageElement }): void {
  image.style.maxWidth = `${MOST_GROWTH * image.naturalWidth}px`;
}

/** As an image, nothing in the picture can act on the page. */
function Figure({ name, description, svg, children }: FigureProps): JSX.Element {
  const { value, faults, isPending } = svg;
  const address = useMemo(
    () => value && `data:image/svg+xml,${encodeURIComponent(value)}`,
    [value],
  );
  return (
    <>
      <div class="toolbar">
        {children}
        <span class="end">
          {value && (
            <Download name={name} content={() => value}>
              SVG
            </Download>
          )}
        </span>
      </div>
      <div class="scroll picture" aria-busy={isPending}>
        {address ? (
          <img src={address} alt={description} onLoad={limitGrowth} />
        ) : (
          !faults && <Empty>Drawing…</Empty>
        )}
        <Messages list={faults} />
      </div>
    </>
  );
}

export function PlaneView({ run: { model, result, files } }: { run: Solved }): JSX.Element {
  const [chosen, setChosen] = useState<{ x?: string; y?: string }>({});
  const { value: names = [] } = useAnswer((signal) => ask(model, "axes", { signal }), [model]);
  const isValid = [chosen.x, chosen.y].every((name) => name !== undefined && names.includes(name));
  const choice = isValid ? chosen : {};
  const { x = names[0], y = names[1] } = choice;
  const svg = useAnswer(
    (signal) => ask(model, "picture", { ...choice, result, signal }),
    [result, choice.x, choice.y],
  );
  const description = "The solution set in the plane of two variables";
  return (
    <Figure name={`${stemOf(files[0].name)}.svg`} description={description} svg={svg}>
      {names.length >= 2 && (
        <>
          <Choice
            label="Across"
            values={names}
            value={x}
            onChange={(name) => setChosen({ x: name, y: name === y ? x : y })}
          />
          <Choice
            label="Up"
            values={names}
            value={y}
            onChange={(name) => setChosen({ x: name === x ? y : x, y: name })}
          />
        </>
      )}
    </Figure>
  );
}

const PARTS = { branch: "Branch", relax: "Relax", select: "Select" } as const;

export function TreeView({ run: { model, files } }: { run: Solved }): JSX.Element {
  const [parts, setParts] = useState(withNativeDefaults({}));
  const svg = useAnswer(
    (signal) => ask(model, "tree", { ...parts, timeLimit: TREE_SECONDS, signal }),
    [model, parts],
  );
  const description = "The tree of the native search";
  return (
    <Figure name={`${stemOf(files[0].name)}-tree.svg`} description={description} svg={svg}>
      {(Object.keys(PARTS) as (keyof typeof PARTS)[]).map((part) => (
        <Choice<string>
          label={PARTS[part]}
          values={NATIVE_CHOICES[part]}
          value={parts[part]}
          onChange={(value) => setParts({ ...parts, [part]: value })}
        />
      ))}
    </Figure>
  );
}
