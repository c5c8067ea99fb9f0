import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

const KEY = "qlac-playground-theme";

/** Storage may be switched off, and the theme then lasts as long as the page. */
function unlessRefused<Value>(use: () => Value): Value | undefined {
  try {
    return use();
  } catch {
    return undefined;
  }
}

const systemTheme = (): string =>
  matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";

export function ThemeSwitch(): JSX.Element {
  const [theme, setTheme] = useState(
    () => unlessRefused(() => localStorage.getItem(KEY)) ?? systemTheme(),
  );
  useLayoutEffect(() => void (document.documentElement.dataset.theme = theme), [theme]);
  const other = theme === "dark" ? "light" : "dark";
  const change = (): void => {
    setTheme(other);
    unlessRefused(() =>
      other === systemTheme() ? localStorage.removeItem(KEY) : localStorage.setItem(KEY, other),
    );
  };
  const label = `Switch to the ${other} theme`;
  return (
    <button class="icon" aria-label={label} title={label} onClick={change}>
      <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
        <circle cx="8" cy="8" r="6.5" fill="none" stroke="currentColor" stroke-width="1.5" />
        <path d="M8 1.5a6.5 6.5 0 0 1 0 13z" fill="currentColor" />
      </svg>
    </button>
  );
}
