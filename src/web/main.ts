/*! Cordon's page (GPL-3.0). It bundles sigma.js, graphology, events and fastest-levenshtein, each under the MIT licence. */

import type { Game, GameResult } from '../games/kinds.js';
import { progressInWords } from '../model/figures.js';
import { type IndexedNetwork, indexNetwork } from '../model/indexed-network.js';
import type { HasNetwork, Network } from '../model/network.js';
import { count } from '../model/wording.js';
import type { Job } from '../store/jobs.js';
import { call } from './api.js';
import { byId, input, onSubmit, showError } from './dom.js';
import { GameForm, type Role } from './game-form.js';
import { NetworkMap } from './map.js';
import { showOutcome } from './outcome.js';
import { makePlan, type Plan } from './plan.js';
import { offerRosters } from './roster.js';
import { showSites } from './site-table.js';
import { showStrip } from './strip.js';
import { acceptUploads } from './upload.js';

type Equilibrium = Job & { result?: GameResult };

const FIRST_EXAMPLE = 'example-port-smuggling';
const POLL_SECONDS = 0.5;

/** What is on the page. `networkId` spares sending a stored network again. */
let shown: { name?: string; net?: IndexedNetwork; networkId?: string; plan?: Plan } = {};
/** Counts what the user asked to see, so that an answer that comes late is dropped. */
let turn = 0;
let solvingId: string | undefined;

const map = new NetworkMap((node) => form.toggle(input('click-role').value as Role, node));
const form = new GameForm(() => {
  byId('stale').hidden = false;
  markTerminals();
});
const startRoster = offerRosters((drawn) => {
  map.lightUp(drawn);
  showStrip(shown.plan?.sites ?? [], drawn);
});

function markTerminals(): void {
  map.markTerminals(form.chosen.source.keys(), form.chosen.sink.keys());
}

async function show(next: typeof shown): Promise<void> {
  shown = next;
  const { name, net, plan } = next;
  byId('map-title').textContent = name ?? 'Network';
  byId('map-size').textContent = net ? `${count(net.nodeIds.length, 'node')}, ${count(net.edgeCount, 'edge')}` : '';
  byId('page-error').textContent = '';
  [byId('plan').hidden, byId('no-plan').hidden, byId('stale').hidden] = [!plan, Boolean(plan), true];
  const examples = byId<HTMLSelectElement>('example');
  examples.value = [...examples.options].some(({ value }) => value === plan?.id) ? (plan?.id as string) : '';
  if (plan) {
    byId<HTMLAnchorElement>('link').hash = `equilibrium=${plan.id}`;
    showOutcome(plan);
    showSites(plan, (site) => map.goTo(site));
    showStrip(plan.sites);
    startRoster(plan);
  }
  const drawing = map.show(net, plan);
  markTerminals();
  await drawing;
}

/** Follows a job to its end, showing its progress. Nothing if it was cancelled or the user has moved on. */
async function follow(started: Equilibrium, myTurn: number): Promise<GameResult | undefined> {
  let job = started;
  solvingId = job.id;
  while (['queued', 'running'].includes(job.status) && turn === myTurn) {
    showProgress(job.progress ? progressInWords(job.progress) : 'Waiting for a solver…', true);
    job = await call('GET', `equilibria/${job.id}?wait=${POLL_SECONDS}`);
  }
  if (turn !== myTurn) return undefined;
  showProgress(job.status === 'cancelled' ? 'Cancelled.' : '', false);
  if (job.error) throw job.error;
  return job.result;
}

function showProgress(text: string, isBusy: boolean): void {
  const hadFocus = document.activeElement === byId('cancel');
  byId('progress').textContent = text;
  byId('solve').setAttribute('aria-disabled', String(isBusy));
  byId('cancel').hidden = !isBusy || solvingId === undefined;
  if (!isBusy) solvingId = undefined;
  if (!isBusy && hadFocus) byId('solve').focus();
}

/** Starts something new, which ends the wait for anything older. */
async function takeTurn(work: (myTurn: number) => Promise<void>): Promise<void> {
  const myTurn = ++turn;
  showProgress('', false);
  await work(myTurn).catch((error) => {
    if (turn !== myTurn) return;
    showProgress('', false);
    throw error;
  });
}

async function solve(myTurn: number): Promise<void> {
  const { name, net, networkId } = shown;
  const { game: rules, options } = form.read();
  const game = { ...rules, name, ...(networkId ? { networkId } : { network: net?.network }) } as Game;
  showProgress('Checking…', true);
  const job = await call<Equilibrium>('POST', 'equilibria?wait=0', { game, options });
  const result = await follow(job, myTurn);
  if (!result) return;
  history.pushState(null, '', `#equilibrium=${job.id}`);
  const plan = await makePlan(job.id, game, result);
  if (turn === myTurn) await show({ ...shown, plan });
  byId('stale').hidden = JSON.stringify(form.read().game) === JSON.stringify(rules);
}

async function openLinked(myTurn: number): Promise<void> {
  const id = new URLSearchParams(location.hash.slice(1)).get('equilibrium') ?? FIRST_EXAMPLE;
  const job = await call<Equilibrium>('GET', `equilibria/${encodeURIComponent(id)}`);
  const { game } = await call<{ game: Game }>('GET', `games/${job.gameId}`);
  if (turn !== myTurn) return;
  const network: Network | undefined = (('system' in game ? game.system : game) as HasNetwork).network;
  const net = network && indexNetwork(network);
  form.reset('sources' in game ? net : undefined, game);
  if (!job.result) await show({ name: game.name, net });
  const result = await follow(job, myTurn);
  const plan = result && (await makePlan(job.id, game, result));
  if (plan && turn === myTurn) await show({ name: game.name, net, plan });
}

function showPageError(error: object): void {
  showError(byId('page-error'), error);
}

acceptUploads(({ id, name, network, terminals }) =>
  takeTurn(async () => {
    const net = indexNetwork(network);
    history.pushState(null, '', location.pathname);
    form.reset(net, terminals);
    await show({ name, net, networkId: id });
  }).catch(showPageError),
);
onSubmit(form.element, async () => {
  if (byId('solve').getAttribute('aria-disabled') !== 'true') await takeTurn(solve);
});
byId('cancel').addEventListener('click', () => call('POST', `equilibria/${solvingId}/cancel`).catch(showPageError));
byId('example').addEventListener('change', () => {
  location.hash = `equilibrium=${input('example').value}`;
});
window.addEventListener('hashchange', () => takeTurn(openLinked).catch(showPageError));
takeTurn(openLinked).catch(showPageError);
