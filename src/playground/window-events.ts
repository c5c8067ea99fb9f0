import { useLayoutEffect, useState } from "preact/hooks";

/** Hears the event before the editor does. */
export function useWindowEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
): void {
  useLayoutEffect(() => {
    addEventListener(name, listener, true);
    return () => removeEventListener(name, listener, true);
  });
}

/** Takes the files that are dropped anywhere on the page. Says whether some are over it. */
export function useDrop(onDrop: (files: File[]) => void): boolean {
  const [isOver, setOver] = useState(false);
  const takes = (event: DragEvent): boolean => {
    if (!event.dataTransfer?.types.includes("Files")) return false;
    event.preventDefault();
    event.stopPropagation();
    return true;
  };
  useWindowEvent("dragover", (event) => setOver(takes(event)));
  useWindowEvent("dragleave", ({ relatedTarget }) => relatedTarget === null && setOver(false));
  useWindowEvent("drop", (event) => {
    setOver(false);
    if (takes(event)) onDrop(Array.from(event.dataTransfer!.files));
  });
  return isOver;
}
