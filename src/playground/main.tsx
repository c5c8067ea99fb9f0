import { render, type JSX } from "preact";
import { useState } from "preact/hooks";
import { Tell } from "./controls/notice.js";
import { useProject } from "./project/use-project.js";
import { Workbench } from "./workbench.js";

function Playground(): JSX.Element {
  const [notice, tell] = useState("");
  const { current, edit, create } = useProject(tell);
  return (
    <Tell.Provider value={tell}>
      {current && <Workbench key={current.serial} {...current} onEdit={edit} onCreate={create} />}
      {notice && (
        <div class="notice" role="alert">
          {notice}
          <button class="quiet" onClick={() => tell("")}>
            Dismiss
          </button>
        </div>
      )}
    </Tell.Provider>
  );
}

const root = document.getElementById("root")!;
root.replaceChildren();
render(<Playground />, root);
