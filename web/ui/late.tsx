import type { ComponentType } from "preact";
import { useComputed } from "./hooks.js";
import { Failure } from "./notices.js";

/** A component whose code is fetched when it is first shown. */
export function late<Props extends object>(load: () => Promise<ComponentType<Props>>) {
  let Loaded: ComponentType<Props> | undefined;
  return (props: Props) => {
    const { error } = useComputed(async () => {
      Loaded ??= await load();
    }, []);
    if (Loaded) return <Loaded {...props} />;
    return error ? (
      <Failure title="A part of the app could not be loaded.">
        Check the connection, and reload the page.
      </Failure>
    ) : (
      <div aria-busy="true" class="placeholder" />
    );
  };
}
