/** The form that describes a game on the current network. */
import type { Game } from '../games/kinds.js';
import type { IndexedNetwork } from '../model/indexed-network.js';
import { button, byId, clearErrors, fieldError, input, make, showError } from './dom.js';

export type Role = 'source' | 'sink';

const MOST_MATCHES = 20;
const FIRST_TARGET_VALUE = '100';
const NUMBER_FIELDS = ['attackerValue', 'defenderValue', 'teams', 'budget'] as const;

export class GameForm {
  readonly element = byId('game');
  /** Node → its value as typed, which matters for targets only. */
  readonly chosen: Record<Role, Map<string, string>> = { source: new Map(), sink: new Map() };
  private net?: IndexedNetwork;

  constructor(private readonly onChange: () => void) {
    byId('mode').addEventListener('change', () => this.changed());
    for (const field of NUMBER_FIELDS) byId(field).addEventListener('input', onChange);
    for (const role of ['source', 'sink'] as const) {
      const search = input(`${role}-search`);
      search.addEventListener('input', () => this.suggest(role));
      search.addEventListener('focus', () => this.suggest(role));
      search.addEventListener('keydown', (event) => {
        if (event.key !== 'Enter') return;
        event.preventDefault();
        this.addTyped(role);
      });
      byId(`${role}-add`).addEventListener('click', () => this.addTyped(role));
    }
  }

  /** Starts over on a network. Without one, there is nothing to edit. */
  reset(net: IndexedNetwork | undefined, given: Partial<Game> | { sources: string[]; sinks: string[] } = {}): void {
    const game = given as Partial<
      Omit<Extract<Game, { kind: 'flow-interdiction' }>, 'kind'> & Omit<Extract<Game, { kind: 'checkpoint' }>, 'kind'>
    >;
    const targets = game.targets ?? game.sinks?.map((node) => ({ node, value: FIRST_TARGET_VALUE })) ?? [];
    this.net = net;
    this.chosen.source = new Map(game.sources?.map((node) => [String(node), '']));
    this.chosen.sink = new Map(net && targets.map(({ node, value }) => [String(node), String(value)]));
    for (const field of NUMBER_FIELDS) if (game[field] !== undefined) input(field).value = String(game[field]);
    if ('kind' in given)
      input('mode').value = game.teams !== undefined ? 'teams' : game.budget !== undefined ? 'budget' : 'flow';
    byId<HTMLFieldSetElement>('rules').disabled = !net;
    clearErrors(this.element);
    this.render();
  }

  /** Adds a node, taking it from the other list; a node that is already there is removed. */
  toggle(role: Role, node: string): void {
    if (!this.net) return;
    if (!this.chosen[role].delete(node)) this.chosen[role].set(node, FIRST_TARGET_VALUE);
    this.chosen[role === 'source' ? 'sink' : 'source'].delete(node);
    this.changed();
  }

  /** The request, less its network. Throws for what is not filled in. */
  read(): { game: object; options?: object } {
    const mode = input('mode').value;
    for (const role of ['source', 'sink'] as const) {
      if (input(`${role}-search`).value.trim() !== '' && !this.addTyped(role)) throw this.noSuchNode(role);
      if (this.chosen[role].size === 0)
        throw fieldError(`${role}s`, 'Add at least one: search here, or click a node on the map.');
    }
    function number(field: string, text = input(field).value): number {
      if (text === '') throw fieldError(field === 'timeLimit' ? 'options' : field, 'Enter a number.');
      return Number(text);
    }
    const sources = [...this.chosen.source.keys()];
    if (mode === 'flow') {
      return {
        game: {
          kind: 'flow-interdiction',
          sources,
          sinks: [...this.chosen.sink.keys()],
          attackerValue: number('attackerValue'),
          defenderValue: number('defenderValue'),
        },
      };
    }
    const targets = Array.from(this.chosen.sink, ([node, value]) => ({ node, value: number('targets', value) }));
    return {
      game: { kind: 'checkpoint', sources, targets, [mode]: number(mode) },
      options: mode === 'teams' ? { timeLimit: number('timeLimit') } : undefined,
    };
  }

  private nameOf(node: string): string {
    return this.net?.network.nodes?.[this.net.nodeIndex.get(node) ?? -1]?.label || node;
  }

  private matches(role: Role): string[] {
    const text = input(`${role}-search`).value.trim().toLowerCase();
    return (this.net?.nodeIds ?? []).filter((node) => `${node}\n${this.nameOf(node)}`.toLowerCase().includes(text));
  }

  private suggest(role: Role): void {
    const options = this.matches(role)
      .slice(0, MOST_MATCHES)
      .map((node) => make('option', { value: node }, this.nameOf(node)));
    byId(`${role}-matches`).replaceChildren(...options);
  }

  private noSuchNode(role: Role): ReturnType<typeof fieldError> {
    const text = input(`${role}-search`).value;
    return fieldError(
      `${role}s`,
      this.matches(role).length > 0 ? 'Several nodes match. Pick one from the list.' : `No node is called “${text}”.`,
    );
  }

  private addTyped(role: Role): boolean {
    const search = input(`${role}-search`);
    const found = this.matches(role);
    const named = found.filter(
      (candidate) => this.nameOf(candidate).toLowerCase() === search.value.trim().toLowerCase(),
    );
    const node =
      found.find((candidate) => candidate === search.value) ?? [named, found].find(({ length }) => length === 1)?.[0];
    clearErrors(this.element);
    if (node === undefined) showError(this.element, this.noSuchNode(role));
    else {
      search.value = '';
      if (!this.chosen[role].has(node)) this.toggle(role, node);
    }
    return node !== undefined;
  }

  private changed(): void {
    this.render();
    this.onChange();
  }

  private render(): void {
    const mode = input('mode').value;
    for (const part of this.element.querySelectorAll<HTMLElement>('[data-mode]'))
      part.hidden = part.dataset.mode !== mode;
    byId('sink-title').textContent = mode === 'flow' ? 'Sinks' : 'Targets and their values';
    for (const role of ['source', 'sink'] as const) {
      byId(`${role}-list`).replaceChildren(
        ...Array.from(this.chosen[role].keys(), (node) => this.chip(role, node, role === 'sink' && mode !== 'flow')),
      );
    }
  }

  private chip(role: Role, node: string, hasValue: boolean): HTMLElement {
    const name = this.nameOf(node);
    const value = make('input', {
      type: 'number',
      step: 'any',
      min: '0',
      value: this.chosen[role].get(node) ?? '',
      'aria-label': `Value of ${name}`,
    });
    value.addEventListener('input', () => {
      this.chosen[role].set(node, value.value);
      this.onChange();
    });
    const remove = (): void => {
      this.toggle(role, node);
      byId(`${role}-add`).focus();
    };
    return make(
      'li',
      hasValue ? { class: 'valued' } : {},
      make('span', {}, name),
      ...(hasValue ? [value] : []),
      button({ 'aria-label': `Remove ${name}` }, remove, '×'),
    );
  }
}
