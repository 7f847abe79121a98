/** The frames that views share. */
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { Warning } from '../../model/schema.js';
import { hasCode } from '../api.js';
import { type Loading, useMayPlan } from '../state.js';
import { Field, Form } from './form.js';

/** A panel beside a map, or without a map, one column. */
export function Screen({ map, width, children }: { map?: VNode; width?: 'wide'; children: ComponentChildren }): VNode {
  return (
    <main class={`${map ? 'split' : 'column'} ${width ?? ''}`}>
      <div class="panel">{children}</div>
      {map}
    </main>
  );
}

interface TitleProps {
  text: string;
  above?: ComponentChildren;
  onRename?(name: string): Promise<unknown>;
  children?: ComponentChildren;
}

/** Takes the focus as its view opens, so that keyboards and screen readers start there. */
export function Title({ text, above, onRename, children }: TitleProps): VNode {
  const heading = useRef<HTMLHeadingElement>(null);
  const [newName, setNewName] = useState<string>();
  const mayPlan = useMayPlan();
  useEffect(() => {
    document.title = `${text} – Cordon`;
  }, [text]);
  useEffect(() => {
    scrollTo(0, 0);
    const field = heading.current?.parentElement?.querySelector('input');
    if (field || document.activeElement === document.body) (field ?? heading.current)?.focus();
  }, [newName === undefined]);
  return (
    <div class="title">
      {above && <p class="above">{above}</p>}
      <h1 ref={heading} tabIndex={-1}>
        {text}
      </h1>
      {newName === undefined ? (
        (onRename || children) && (
          <div class="actions">
            {children}
            {onRename && mayPlan && (
              <button type="button" class="plain" onClick={() => setNewName(text)}>
                Rename
              </button>
            )}
          </div>
        )
      ) : (
        <Form
          submit="Save"
          onSubmit={async () => onRename?.(newName.trim()).then(() => setNewName(undefined))}
          aside={
            <button type="button" onClick={() => setNewName(undefined)}>
              Cancel
            </button>
          }
        >
          <Field name="name" label="New name" required value={newName} onValue={setNewName} />
        </Form>
      )}
    </div>
  );
}

export function Section({
  title,
  hint,
  children,
}: {
  title: string;
  hint?: string;
  children: ComponentChildren;
}): VNode {
  return (
    <section aria-label={title} tabIndex={-1}>
      <h2>{title}</h2>
      {hint && <p class="hint">{hint}</p>}
      {children}
    </section>
  );
}

export function Notes({ warnings }: { warnings: readonly Pick<Warning, 'detail'>[] }): VNode | null {
  return warnings.length === 0 ? null : (
    <ul class="notes">
      {warnings.map(({ detail }) => (
        <li key={detail}>{detail}</li>
      ))}
    </ul>
  );
}

/** What stands in for a view until it is loaded. */
export function Pending({ loading: { error, reload } }: { loading: Loading<unknown> }): VNode {
  const reason = hasCode(error, 'not-found')
    ? 'There is nothing at this address. It may have been deleted, or belong to another workspace.'
    : hasCode(error, 'forbidden')
      ? 'Your key lets you read plans, but not this. Ask a planner, or sign in with another key.'
      : error?.message;
  return (
    <Screen>
      {error ? (
        <>
          <Title text="This cannot be opened" />
          <section>
            <p role="alert">{reason}</p>
            <div class="actions">
              <a class="button primary" href="#home">
                See all plans
              </a>
              <button type="button" onClick={reload}>
                Try again
              </button>
            </div>
          </section>
        </>
      ) : (
        <p class="waiting" role="status">
          Loading…
        </p>
      )}
    </Screen>
  );
}
