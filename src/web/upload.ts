/** Takes a dropped or chosen file, and has its columns confirmed. */
import type { ImportReport } from '../model/import.js';
import type { Network } from '../model/network.js';
import { count } from '../model/wording.js';
import { call, send } from './api.js';
import { byId, clearErrors, input, make, onSubmit, showError, showNotes } from './dom.js';

export type StoredNetwork = ImportReport & { id: string; name: string; network: Network };

const FIELDS = {
  from: 'From',
  to: 'To',
  id: 'Edge id',
  label: 'Edge label',
  capacity: 'Capacity',
  cost: "Attacker's cost",
  inspectionCost: 'Inspection cost',
  directed: 'Direction',
  decimal: 'Decimal mark',
  encoding: 'Encoding',
};
const CHOICES: Record<string, Record<string, string>> = {
  directed: { '': 'As the file says', true: 'One-way', false: 'Two-way' },
  decimal: { '': 'Detect', point: 'Point: 1,234.5', comma: 'Comma: 1.234,5' },
};

function field([name, title]: [string, string]): HTMLElement {
  const id = `column-${name}`;
  const control = CHOICES[name]
    ? make('select', { id }, ...Object.entries(CHOICES[name]).map(([value, text]) => make('option', { value }, text)))
    : make('input', {
        id,
        autocomplete: 'off',
        ...(name === 'encoding' ? { placeholder: 'Detect' } : { list: 'column-names', placeholder: 'None' }),
      });
  return make(
    'div',
    {},
    make('label', { for: id }, title),
    control,
    make('p', { class: 'error', role: 'alert', 'data-error': name, 'data-input': id }),
  );
}

export function acceptUploads(onNetwork: (stored: StoredNetwork) => Promise<void>): void {
  const dialog = byId<HTMLDialogElement>('columns-dialog');
  const form = byId('columns');
  let files: File[] = [];
  /** The fields that the user has changed. */
  let options: Record<string, string> = {};
  /** The upload under the present options, once there is one. */
  let stored: Promise<Omit<StoredNetwork, 'network'>> | undefined;

  function discard(): void {
    stored?.then(({ id }) => send('DELETE', `networks/${id}`)).catch(() => {});
    stored = undefined;
  }

  function upload(): NonNullable<typeof stored> {
    discard();
    byId('columns-summary').textContent = `Reading ${files[0].name}…`;
    const body = new FormData();
    for (const [i, file] of files.entries()) body.append(i === 0 ? 'file' : 'nodes', file);
    const attempt = call<StoredNetwork>(
      'POST',
      `networks?${new URLSearchParams({ ...options, name: files[0].name })}`,
      body,
    );
    stored = attempt;
    attempt.then(
      (report) => stored === attempt && showReport(report),
      (error) => {
        if (stored !== attempt) return;
        clearErrors(form);
        byId('columns-summary').textContent = `${files[0].name} could not be read.`;
        showError(form, error);
      },
    );
    return attempt;
  }

  function showReport({ name, format, nodeCount, edgeCount, mapping, columns, warnings }: StoredNetwork): void {
    byId('columns-summary').textContent =
      `${name} has ${count(nodeCount, 'node')} and ${count(edgeCount, 'edge')} (${format}).`;
    // Not earlier: the buttons would move between the press and the release of a click.
    clearErrors(form);
    byId('column-names').replaceChildren(...columns.map((value) => make('option', { value })));
    for (const key of Object.keys(FIELDS)) {
      const control = input(`column-${key}`);
      if (!(key in options || key in CHOICES) && control.value === '') control.value = String(mapping[key] ?? '');
    }
    showNotes(byId('column-warnings'), warnings);
  }

  function begin(chosen: FileList | null | undefined): void {
    if (!chosen?.length) return;
    // Of two files, the node file is the one that says so, or else the smaller.
    const isNodes = ({ name }: File): number => Number(/node|coord|\.co$/i.test(name));
    files = [...chosen].sort((a, b) => isNodes(a) - isNodes(b) || b.size - a.size);
    options = {};
    byId('column-fields').replaceChildren(...Object.entries(FIELDS).map(field));
    clearErrors(form);
    showNotes(byId('column-warnings'), []);
    dialog.showModal();
    upload();
  }

  form.addEventListener('change', ({ target }) => {
    const { id, value } = target as HTMLInputElement;
    const name = id.replace('column-', '');
    options[name] = value;
    if (value === '' && (name in CHOICES || name === 'encoding')) delete options[name];
    upload();
  });
  onSubmit(form, async () => {
    const { id } = await (stored ?? upload()).catch(upload);
    const network = await call<StoredNetwork>('GET', `networks/${id}`);
    stored = undefined;
    dialog.close();
    await onNetwork(network);
  });
  byId('columns-cancel').addEventListener('click', () => dialog.close());
  dialog.addEventListener('close', discard);

  input('file').addEventListener('change', () => {
    begin(input('file').files);
    input('file').value = '';
  });
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    document.addEventListener(name, (event) => {
      event.preventDefault();
      document.body.classList.toggle('dragging', name === 'dragover');
      if (name === 'drop') begin(event.dataTransfer?.files);
    });
  }
}
