import { useEffect, useRef, useState } from "preact/hooks";

type OnFile = (file: File) => void;

export function FileButton({
  label,
  primary,
  onFile,
}: {
  label: string;
  primary?: boolean;
  onFile: OnFile;
}) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button
        type="button"
        class={primary ? "primary" : "quiet"}
        onClick={() => input.current?.click()}
      >
        {label}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) onFile(file);
          // Otherwise choosing the same file again, after mending it, would do nothing.
          currentTarget.value = "";
        }}
      />
    </>
  );
}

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
      if (
        target instanceof Element &&
        target.matches("textarea, input:not([type=radio], [type=checkbox])")
      )
        return;
      // Copied cells come with a picture of themselves, so text goes first.
      const text = clipboardData?.getData("text/plain") ?? "";
      const file = text.trim().includes("\n")
        ? new File([text], "pasted.txt")
        : clipboardData?.files[0];
      if (file) onFile(file);
    };
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, onDrag, options);
    addEventListener("paste", onPaste, options);
    return () => listening.abort();
  }, [onFile]);
  return isDragging;
}
