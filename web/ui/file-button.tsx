import { useRef } from "preact/hooks";

export function FileButton({
  label,
  look,
  onFile,
}: {
  label: string;
  look?: "primary" | "quiet";
  onFile(file: File): void;
}) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" class={look} onClick={() => input.current?.click()}>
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
