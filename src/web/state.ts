/** What views remember: the address, who is signed in, what they loaded, and what was typed. */
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';

export interface Person {
  keys: boolean;
  name: string;
  role: string;
  workspace: string;
}

export const SignedIn = createContext<Person | undefined>(undefined);

export function useMayPlan(): boolean {
  return useContext(SignedIn)?.role !== 'viewer';
}

type Destination = Record<string, string | undefined>;

export function address(fields: Destination): string {
  return `#${new URLSearchParams(Object.entries(fields).filter((pair): pair is [string, string] => Boolean(pair[1])))}`;
}

export function go(fields: Destination): void {
  location.hash = address(fields);
}

/** A slow answer does not fetch back someone who has gone elsewhere in the meantime. */
export async function goWhenReady(destination: Promise<Destination>): Promise<void> {
  const { hash } = location;
  const fields = await destination;
  if (location.hash === hash) go(fields);
}

export function useAddress(): URLSearchParams {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const update = (): void => setHash(location.hash);
    addEventListener('hashchange', update);
    update();
    return () => removeEventListener('hashchange', update);
  }, []);
  return new URLSearchParams(hash.slice(1));
}

export interface Loading<T> {
  value?: T;
  error?: Error;
  reload(): void;
}

/** Keeps the last value until the next is there, and drops an answer that comes late. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: unknown[] = []): Loading<T> {
  const [state, setState] = useState<Omit<Loading<T>, 'reload'>>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    const stopper = new AbortController();
    const { signal } = stopper;
    load(signal).then(
      (value) => signal.aborted || setState({ value }),
      (error) => signal.aborted || setState({ error }),
    );
    return () => stopper.abort();
  }, [round, ...inputs]);
  return { ...state, reload: () => setRound((last) => last + 1) };
}

export type Change<T> = (changes: Partial<T> | ((now: T) => Partial<T>)) => void;

function keep(item: string, draft: object): void {
  try {
    sessionStorage.setItem(item, JSON.stringify(draft));
  } catch {
    // Too large to keep: the form still has it, and an older state must not come back.
    sessionStorage.removeItem(item);
  }
}

/** A form's contents, which survive a reload of the tab. Once they are handed in, only Back finds them again. */
export function useDraft<T extends object>(
  name: string,
  start: () => T,
): [T, Change<T>, handIn: (destination: Promise<Destination>) => Promise<void>] {
  const [item, handedIn] = [`cordon-draft ${name}`, `cordon-handed-in ${name}`];
  const [draft, setDraft] = useState<T>(() => {
    const kept = sessionStorage.getItem(item) ?? (history.state === handedIn ? sessionStorage.getItem(handedIn) : null);
    return { ...start(), ...JSON.parse(kept ?? '{}') };
  });
  const change: Change<T> = (changes) =>
    setDraft((now) => {
      const next = { ...now, ...(typeof changes === 'function' ? changes(now) : changes) };
      keep(item, next);
      return next;
    });
  async function handIn(destination: Promise<Destination>): Promise<void> {
    history.replaceState(handedIn, '');
    await goWhenReady(destination);
    sessionStorage.removeItem(item);
    keep(handedIn, draft);
  }
  return [draft, change, handIn];
}

export function changedAt<T>(list: readonly T[], position: number, changes: Partial<T>): T[] {
  return list.with(position, { ...list[position], ...changes });
}
