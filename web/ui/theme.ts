import { useEffect, useState } from "preact/hooks";

export type Theme = "light" | "dark";

const STORAGE_KEY = "ogive-theme";
const system = matchMedia("(prefers-color-scheme: dark)");
const root = document.documentElement;
const CHANGE = "ogive-theme";

const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);

export function applyTheme(theme: Theme): void {
  root.dataset.theme = theme;
  dispatchEvent(new Event(CHANGE));
}

export function chooseTheme(theme: Theme): void {
  applyTheme(theme);
  try {
    localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // Where storage is blocked, the choice lasts for this visit.
  }
}

export function restoreTheme(): void {
  try {
    const theme = localStorage.getItem(STORAGE_KEY);
    if (theme === "light" || theme === "dark") applyTheme(theme);
  } catch {
    // Where storage is blocked, the system's setting applies.
  }
}

export function useDark(): boolean {
  const [dark, setDark] = useState(isDark);
  useEffect(() => {
    const listening = new AbortController();
    const check = () => setDark(isDark());
    system.addEventListener("change", check, { signal: listening.signal });
    addEventListener(CHANGE, check, { signal: listening.signal });
    check();
    return () => listening.abort();
  }, []);
  return dark;
}
