/** A box that suggests names as one types. */
import { distance } from 'fastest-levenshtein';
import type { VNode } from 'preact';
import { useId, useMemo, useState } from 'preact/hooks';
import { folded, matchingLabels } from '../../model/labels.js';
import { Alert, useAction } from './form.js';

const MOST_SUGGESTIONS = 7;

interface SearchProps {
  label: string;
  placeholder: string;
  names: readonly string[];
  /** Also gets text that matches no name. If it throws, the text stays. */
  onPick(name: string): unknown;
}

/** The name whose start is nearest to a misspelling, as "Magnolia Avenue" is to "magnola". */
function nearestName(names: readonly string[], text: string): string | undefined {
  const typed = folded(text);
  let [nearest, least] = [undefined as string | undefined, typed.length / 3];
  for (const name of names) {
    const plain = folded(name);
    const edits = Math.min(...[-1, 0, 1].map((more) => distance(typed, plain.slice(0, typed.length + more))));
    if (edits < least) [nearest, least] = [name, edits];
  }
  return nearest;
}

export function Search({ label, placeholder, names, onPick }: SearchProps): VNode {
  const id = useId();
  const [text, setText] = useState('');
  const [active, setActive] = useState(0);
  const [isOpen, setOpen] = useState(false);
  const { run, error } = useAction();
  const matching = (words: string): string[] =>
    words.trim() ? matchingLabels(names, words).slice(0, MOST_SUGGESTIONS) : [];
  const matches = useMemo(() => matching(text), [text, names]);
  const meant = useMemo(
    () => error && matches.length === 0 && !text.includes('&') && nearestName(names, text),
    [error, text],
  );
  const shown = isOpen ? matches : [];

  function pick(name: string, typed: string): void {
    setOpen(false);
    run(async () => {
      await onPick(name);
      setText((now) => (now === typed ? '' : now));
    });
  }
  function onKeyDown({ key }: KeyboardEvent, typed: string): void {
    if (key === 'Enter' && typed.trim()) pick(matching(typed)[active] ?? typed.trim(), typed);
    if (key !== 'Enter') setOpen(key !== 'Escape');
    const step = key === 'ArrowDown' ? 1 : key === 'ArrowUp' ? -1 : 0;
    if (step && shown.length > 0) setActive((active + step + shown.length) % shown.length);
  }
  return (
    <div class="search">
      <input
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-activedescendant={shown.length > 0 ? `${id}-${active}` : undefined}
        autocomplete="off"
        placeholder={placeholder}
        value={text}
        onInput={({ currentTarget }) => {
          setText(currentTarget.value);
          currentTarget.scrollIntoView({ block: 'nearest' });
          if (error) run(async () => {});
          setActive(0);
          setOpen(true);
        }}
        onBlur={() => setOpen(false)}
        onKeyDown={(event) => {
          if (['Enter', 'ArrowDown', 'ArrowUp'].includes(event.key)) event.preventDefault();
          onKeyDown(event, event.currentTarget.value);
        }}
      />
      <div role="listbox" id={id} aria-label="Suggestions" hidden={shown.length === 0}>
        {shown.map((name, i) => (
          <div
            key={name}
            role="option"
            tabIndex={-1}
            id={`${id}-${i}`}
            aria-selected={i === active}
            onMouseDown={(event) => {
              event.preventDefault();
              pick(name, text);
            }}
          >
            {name}
          </div>
        ))}
      </div>
      <Alert error={error} />
      {meant && (
        <button
          type="button"
          class="plain"
          onClick={({ currentTarget }) => {
            currentTarget.parentElement?.querySelector('input')?.focus();
            pick(meant, text);
          }}
        >
          Did you mean {meant}?
        </button>
      )}
    </div>
  );
}
