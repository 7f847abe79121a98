/** The public API, with a prompt for the key when the server wants one. A refusal is thrown as its problem. */
import { byId, input } from './dom.js';

const KEY_ITEM = 'cordon-key';

let asking: Promise<void> | undefined;

function askForKey(): Promise<void> {
  const dialog = byId<HTMLDialogElement>('key-dialog');
  byId('key-error').textContent = sessionStorage.getItem(KEY_ITEM) ? 'That key was not accepted.' : '';
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve, reject) => {
    function onClose(): void {
      asking = undefined;
      sessionStorage.setItem(KEY_ITEM, dialog.returnValue ? input('key').value.trim() : '');
      input('key').value = '';
      if (dialog.returnValue) resolve();
      else reject(new Error('This server needs a key. Reload the page to enter one.'));
    }
    dialog.addEventListener('close', onClose, { once: true });
  });
}

export async function send(method: string, path: string, body?: object): Promise<Response> {
  const key = sessionStorage.getItem(KEY_ITEM);
  const isJson = body !== undefined && !(body instanceof FormData);
  const headers = {
    ...(key && { authorization: `Bearer ${key}` }),
    ...(isJson && { 'content-type': 'application/json' }),
  };
  const response = await fetch(`v1/${path}`, {
    method,
    headers,
    body: isJson ? JSON.stringify(body) : (body as FormData),
  }).catch(() => {
    throw new Error('The server cannot be reached.');
  });
  if (response.ok) return response;
  if (response.status !== 401)
    throw await response.json().catch(() => new Error(`The server answered ${response.status}.`));
  asking ??= askForKey();
  await asking;
  return send(method, path, body);
}

export async function call<T>(method: string, path: string, body?: object): Promise<T> {
  return (await send(method, path, body)).json();
}
