// The address says what is open: `#example=NAME`, `#work=ID` for saved work, or a shared project.
import { useEffect, useRef, useState } from "preact/hooks";
import { examples } from "./examples.js";
import type { Project } from "./project.js";
import { isShared, projectIn } from "./share.js";
import { findWork, listWork, Saver, type Work } from "./storage.js";

export interface Opening {
  readonly project: Project;
  /** Only an example is solved unasked. */
  readonly from: "first example" | "example" | "link" | "work" | "new";
  readonly work?: Work;
}

export interface OpenProject {
  /** Differs each time that a project is opened. */
  readonly serial: number;
  readonly from: Opening["from"];
  readonly project: Project;
}

interface ProjectHandle {
  readonly current: OpenProject | undefined;
  edit(change: (project: Project) => Project): void;
  create(project: Project): void;
}

const UNSAVED = "This browser cannot save your work. Download or share it before you leave.";

const firstExample: Opening = { project: examples[0].project, from: "first example" };

async function openingAt(fragment: string): Promise<Opening> {
  if (isShared(fragment)) return { project: await projectIn(fragment), from: "link" };
  const address = new URLSearchParams(fragment);
  const [name, id] = [address.get("example"), address.get("work")];
  if (name !== null) {
    const example = examples.find((each) => each.name === name);
    if (!example) throw new Error(`There is no example “${name}”.`);
    return example === examples[0] ? firstExample : { project: example.project, from: "example" };
  }
  const work = id === null ? (await listWork().catch(() => [])).at(0) : await findWork(id);
  if (work) return { project: work.project, from: "work", work };
  if (id === null) return firstExample;
  throw new Error("This address is of work that is not saved in this browser. Share makes a link.");
}

export function useProject(tell: (message: string) => void): ProjectHandle {
  const [current, setCurrent] = useState<OpenProject>();
  const open = useRef<{ state: OpenProject; saver: Saver; address: string }>(undefined);

  const show = ({ project, from, work }: Opening): void => {
    const onSaved = (id: string): void => {
      if (open.current?.saver !== saver || location.hash !== open.current.address) return;
      open.current.address = `#work=${id}`;
      if (location.hash !== open.current.address) {
        history.replaceState(null, "", open.current.address);
      }
    };
    const saver = new Saver(work, onSaved, () => tell(UNSAVED));
    const state = { serial: (open.current?.state.serial ?? 0) + 1, from, project };
    open.current = { state, saver, address: location.hash };
    setCurrent(state);
  };

  const mayLeave = async (): Promise<boolean> => {
    const { saver } = open.current ?? {};
    return !saver || (await saver.isSaved()) || confirm("Your edits are not saved. Discard them?");
  };

  const follow = async (): Promise<void> => {
    const address = location.hash;
    const stay = (): void => history.replaceState(null, "", open.current?.address || "#");
    if (!(await mayLeave())) return stay();
    try {
      const opening = await openingAt(address.slice(1));
      if (location.hash === address) show(opening);
    } catch (failure) {
      tell((failure as Error).message);
      if (open.current) stay();
      else show(firstExample);
    }
  };

  useEffect(() => {
    void follow();
    addEventListener("hashchange", () => void follow());
    addEventListener("beforeunload", (event) => {
      if (open.current?.saver.hasUnsaved) event.preventDefault();
    });
  }, []);

  const edit: ProjectHandle["edit"] = (change) => {
    if (!open.current) return;
    const { state, saver } = open.current;
    open.current.state = { ...state, project: change(state.project) };
    setCurrent(open.current.state);
    saver.save(open.current.state.project);
  };

  const create = async (project: Project): Promise<void> => {
    if (!(await mayLeave())) return;
    history.pushState(null, "", "#");
    show({ project, from: "new" });
    edit((same) => same);
  };

  return { current, edit, create: (project) => void create(project) };
}
