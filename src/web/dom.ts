/** Elements are made from text alone and never from markup, so nothing in a file can become HTML. */
import type { Problem } from '../model/errors.js';

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function input(id: string): HTMLInputElement {
  return byId<HTMLInputElement>(id);
}

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export function button(
  attributes: Record<string, string>,
  onClick: () => void,
  ...children: (Node | string)[]
): HTMLButtonElement {
  const element = make('button', { type: 'button', ...attributes }, ...children);
  element.addEventListener('click', onClick);
  return element;
}

export function onSubmit(form: HTMLElement, action: () => Promise<void>): void {
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    clearErrors(form);
    action().catch((error) => showError(form, error));
  });
}

export function showNotes(list: HTMLElement, notes: readonly { detail: string }[]): void {
  list.replaceChildren(...notes.map(({ detail }) => make('li', {}, detail)));
}

/** An error about one field, in the form in which the server reports them. */
export function fieldError(field: string, detail: string): Pick<Problem, 'detail' | 'errors'> {
  return { detail, errors: [{ pointer: `/${field}`, detail }] };
}

export function clearErrors(form: HTMLElement): void {
  for (const slot of form.querySelectorAll('[data-error]')) slot.textContent = '';
  for (const field of form.querySelectorAll('[aria-invalid]')) field.removeAttribute('aria-invalid');
}

/** Puts an error beside the field that its pointer names, or else in the form's own place for errors. */
export function showError(form: HTMLElement, error: Partial<Problem> & { message?: string }): void {
  const field = error.errors?.[0]?.pointer.replace(/^\/game(?=\/)/, '').split('/')[1] ?? '*';
  const slots = [...form.querySelectorAll<HTMLElement>('[data-error]')].filter((slot) => !slot.closest('[hidden]'));
  const slotFor = (name: string): HTMLElement | undefined =>
    slots.find((slot) => slot.dataset.error?.split(' ').includes(name));
  const slot = slotFor(field) ?? slotFor('*') ?? byId('page-error');
  slot.textContent = error.detail ?? error.message ?? 'Something went wrong.';
  slot.scrollIntoView({ block: 'nearest' });
  if (slot.dataset.input === undefined) return;
  slot.id = `${slot.dataset.input}-error`;
  const control = byId(slot.dataset.input);
  control.setAttribute('aria-invalid', 'true');
  control.setAttribute('aria-describedby', slot.id);
  control.focus();
}
