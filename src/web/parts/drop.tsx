/** Takes files that are chosen, or dropped anywhere in the window. */
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';

export function Drop({
  label,
  onFiles,
  children,
}: {
  label: string;
  onFiles(files: File[]): void;
  children?: ComponentChildren;
}): VNode {
  const [isOver, setOver] = useState(false);
  function take(files: FileList | null | undefined): void {
    if (files?.length) onFiles([...files]);
  }
  useEffect(() => {
    const stopper = new AbortController();
    for (const name of ['dragover', 'dragleave', 'drop'] as const) {
      const onDrag = (event: DragEvent): void => {
        event.preventDefault();
        setOver(name === 'dragover');
        if (name === 'drop') take(event.dataTransfer?.files);
      };
      document.addEventListener(name, onDrag, { signal: stopper.signal });
    }
    return () => stopper.abort();
  }, [onFiles]);
  return (
    <div class={isOver ? 'drop over' : 'drop'}>
      {children}
      <label class="button">
        {label}
        <input
          type="file"
          class="unseen"
          multiple
          onChange={({ currentTarget }) => {
            take(currentTarget.files);
            currentTarget.value = '';
          }}
        />
      </label>
    </div>
  );
}
