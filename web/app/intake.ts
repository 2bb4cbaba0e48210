import { useEffect, useState } from "preact/hooks";

type OnFile = (file: File, isPasted?: boolean) => void;

export const isTextField = (target: EventTarget | null) =>
  target instanceof Element && target.matches("textarea, input:not([type=radio], [type=checkbox])");

/** Takes a file dropped anywhere on the page, or cells pasted outside a field. True during a drag. */
export function useIntake(onFile: OnFile): boolean {
  const [isDragging, setDragging] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const options = { signal: listening.signal };
    const onDrag = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      setDragging(event.type === "dragover");
      const file = event.dataTransfer.files[0];
      if (event.type === "drop" && file) onFile(file);
    };
    const onPaste = ({ target, clipboardData }: ClipboardEvent) => {
      if (isTextField(target)) return;
      // Copied cells come with a picture of themselves, so text goes first.
      const text = clipboardData?.getData("text/plain") ?? "";
      const file = text.trim().includes("\n")
        ? new File([text], "pasted.txt")
        : clipboardData?.files[0];
      if (file) onFile(file, true);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, onDrag, options);
    addEventListener("paste", onPaste, options);
    return () => listening.abort();
  }, [onFile]);
  return isDragging;
}
