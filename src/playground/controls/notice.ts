import { createContext } from "preact";

/** Shows a sentence at the top of the page, until it is dismissed. */
export const Tell = createContext<(message: string) => void>(() => {});
