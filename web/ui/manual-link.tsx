import { createContext } from "preact";
import { useContext } from "preact/hooks";

/** Where the manual explains the option whose controls these are. */
export const Explanation = createContext<string | undefined>(undefined);

/** It opens beside the app, whose analysis would otherwise be left behind. */
export function ManualLink({ to, about }: { to: string; about: string }) {
  return (
    <a class="manual-link" href={`manual/${to}`} target="ogive-manual" title="What the manual says">
      <span class="unseen">The manual on: {about}</span>
    </a>
  );
}

export function OptionLink({ label }: { label: string }) {
  const to = useContext(Explanation);
  return to ? <ManualLink to={to} about={label} /> : null;
}
