/** Forms whose errors appear beside their field. A field's `name` is its JSON pointer in the request. */
import { type ComponentChildren, createContext, type InputHTMLAttributes, type VNode } from 'preact';
import { useContext, useEffect, useId, useRef, useState } from 'preact/hooks';
import { fault, Refusal } from '../api.js';

const Failure = createContext<Error | undefined>(undefined);

export interface Action {
  isBusy: boolean;
  error?: Error;
  run(work: () => Promise<unknown>): Promise<void>;
}

export function useAction(): Action {
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  async function run(work: () => Promise<unknown>): Promise<void> {
    setState({ isBusy: true });
    try {
      await work();
      setState((now) => ({ ...now, isBusy: false }));
    } catch (error) {
      setState({ isBusy: false, error: error as Error });
    }
  }
  return { ...state, run };
}

export function Alert({ error, id }: { error?: Error; id?: string }): VNode | null {
  return error ? (
    <p class="error" role="alert" id={id}>
      {error.message}
    </p>
  ) : null;
}

function useErrorAt(name: string): Error | undefined {
  const error = useContext(Failure);
  return error instanceof Refusal && `${error.field}/`.startsWith(`${name}/`) ? error : undefined;
}

/** For an error about a whole list. */
export function ErrorAt({ name }: { name: string }): VNode {
  return <Alert error={useErrorAt(name)} />;
}

interface FormProps {
  submit: string;
  busy?: string;
  onSubmit(): Promise<unknown>;
  /** Shown until the form is first sent. */
  failure?: Error;
  /** Stands beside the button. */
  aside?: ComponentChildren;
  children?: ComponentChildren;
}

export function Form({ submit, busy = 'Working…', onSubmit, failure, aside, children }: FormProps): VNode {
  const { run, isBusy, error: refusal } = useAction();
  const [isSent, setSent] = useState(false);
  const error = isSent ? refusal : failure;
  const form = useRef<HTMLFormElement>(null);
  /** An error that no field shows. */
  const [unplaced, setUnplaced] = useState<Error>();
  useEffect(() => {
    const shown = [...(form.current?.querySelectorAll('.fields .error') ?? [])].find(
      ({ textContent }) => textContent === error?.message,
    );
    setUnplaced(shown ? undefined : error);
    shown?.closest('details')?.setAttribute('open', '');
    shown?.parentElement?.querySelector<HTMLElement>('[aria-invalid=true], [role=combobox]')?.focus();
    shown?.scrollIntoView({ block: 'center' });
  }, [error]);

  async function checkAndSubmit(): Promise<void> {
    const invalid = form.current?.querySelector<HTMLInputElement>('input:invalid');
    if (invalid) throw fault(invalid.name, invalid.validationMessage);
    const unfinished = [...(form.current?.querySelectorAll<HTMLInputElement>('[role=combobox]') ?? [])].find(
      ({ value }) => value.trim(),
    );
    unfinished?.focus();
    if (unfinished) throw new Error(`“${unfinished.value}” is not added yet. Press Enter in its box, or clear it.`);
    await onSubmit();
  }
  return (
    <form
      ref={form}
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        setSent(true);
        if (!isBusy) run(checkAndSubmit);
      }}
    >
      <div class="fields">
        <Failure.Provider value={error}>{children}</Failure.Provider>
      </div>
      <div class="submit">
        <Alert error={unplaced} />
        {aside}
        <button type="submit" class="primary" aria-disabled={isBusy}>
          {isBusy ? busy : submit}
        </button>
      </div>
    </form>
  );
}

interface FieldProps
  extends Pick<InputHTMLAttributes, 'min' | 'max' | 'step' | 'required' | 'placeholder' | 'maxLength'> {
  name: string;
  label: string;
  value: string;
  onValue(value: string): void;
  type?: 'text' | 'number' | 'date' | 'time' | 'password' | 'search';
  hint?: string;
  /** The label is for screen readers alone, as in a table. */
  bare?: boolean;
  /** Makes it a list to choose from. */
  choices?: (readonly [value: string, text: string])[];
  suggestions?: readonly string[];
}

export function Field({ label, onValue, hint, bare, choices, suggestions, ...rest }: FieldProps): VNode {
  const id = useId();
  const error = useErrorAt(rest.name);
  const common = {
    id,
    'aria-invalid': Boolean(error),
    'aria-describedby': error || hint ? `${id}-note` : undefined,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onValue(currentTarget.value),
  };
  const own = {
    autocomplete: 'off',
    list: suggestions && `${id}-list`,
    ...(rest.type === 'number' && { step: 'any', min: 0 }),
    ...rest,
  };
  return (
    <div class="field">
      <label for={id} class={bare ? 'unseen' : undefined}>
        {label}
      </label>
      {choices ? (
        <select {...common} name={rest.name} value={rest.value}>
          {choices.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input {...({ ...own, ...common } as object)} />
      )}
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map((value) => (
            <option key={value} value={value} />
          ))}
        </datalist>
      )}
      <Alert error={error} id={`${id}-note`} />
      {hint && !error && <small id={`${id}-note`}>{hint}</small>}
    </div>
  );
}

export function NameFilter({
  label,
  words,
  onWords,
}: {
  label: string;
  words: string;
  onWords(words: string): void;
}): VNode {
  return <Field name="q" type="search" bare label={label} placeholder={label} value={words} onValue={onWords} />;
}

/** Ties the field of that name in a draft to a `Field`. */
export function binder<T>(
  draft: T,
  change: (changes: Partial<T>) => void,
  pointer = '',
): (name: keyof T & string) => Pick<FieldProps, 'name' | 'value' | 'onValue'> {
  return (name) => ({
    name: pointer + name,
    value: String(draft[name] ?? ''),
    onValue: (value) => change({ [name]: value } as Partial<T>),
  });
}

export function Remove({ what, onClick }: { what: string; onClick(): void }): VNode {
  return (
    <button
      type="button"
      class="remove"
      aria-label={`Remove ${what}`}
      onClick={({ currentTarget }) => {
        // The button is about to go, and the focus would go with it.
        currentTarget.closest('section')?.focus();
        onClick();
      }}
    >
      ×
    </button>
  );
}
