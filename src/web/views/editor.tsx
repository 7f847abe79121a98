/** Opens the editor that suits a stored network, timetable or game. */
import type { VNode } from 'preact';
import type { Game } from '../../games/kinds.js';
import type { ImportReport } from '../../model/import.js';
import type { Network } from '../../model/network.js';
import type { Timetable } from '../../model/timetable.js';
import { call, Refusal, read } from '../api.js';
import { groundOfNetwork } from '../map/ground.js';
import { Form } from '../parts/form.js';
import { Pending, Screen, Title } from '../parts/layout.js';
import { latestJob, loadOccasions, nameOf, type StoredGame } from '../plans/plan.js';
import {
  draftOf,
  emptyDraft,
  entriesOf,
  FIRST_VALUE,
  isStreetGame,
  rulesOf,
  type StreetGame,
  spotsOf,
} from '../plans/street-draft.js';
import { address, goWhenReady, useLoad, useMayPlan } from '../state.js';
import { kindInWords } from '../words.js';
import { FareEditor } from './fare-editor.js';
import { SitesEditor } from './sites-editor.js';
import { StreetEditor } from './street-editor.js';

export function isEditable(game: Game): boolean {
  return isStreetGame(game) || game.kind === 'targets' || game.kind === 'fare-inspection';
}

async function editorOfNetwork(id: string): Promise<VNode> {
  const report = await read<ImportReport & { name: string | null; network: Network }>('networks', id);
  const ground = await groundOfNetwork(report.network);
  const { sources = [], sinks = [] } = report.terminals ?? {};
  const start = {
    ...emptyDraft(nameOf(report)),
    entries: entriesOf(ground.streets, sources),
    targets: spotsOf(ground.streets, sinks, FIRST_VALUE),
  };
  return <StreetEditor origin={{ networkId: id }} ground={ground} start={start} report={report} />;
}

async function editorOfTimetable(id: string): Promise<VNode> {
  const stored = await read<Pick<StoredGame, 'name' | 'warnings'> & { timetable: Timetable }>('timetables', id);
  return (
    <FareEditor
      origin={{ timetableId: id }}
      name={nameOf(stored)}
      timetable={stored.timetable}
      warnings={stored.warnings}
    />
  );
}

async function editorOfGame(id: string, mayPlan: boolean): Promise<VNode | undefined> {
  const [stored, job] = await Promise.all([read<StoredGame>('games', id), latestJob(id)]);
  const { game } = stored;
  if (job && !(mayPlan && isEditable(game))) return void location.replace(address({ equilibrium: job.id }));
  const name = job?.status === 'solved' ? `${nameOf(stored)} (copy)` : nameOf(stored);
  if (game.kind === 'targets') return <SitesEditor stored={{ ...stored, game }} name={name} />;
  if (game.kind === 'fare-inspection')
    return (
      <FareEditor
        origin={{ gameId: id }}
        name={name}
        game={game}
        timetable={game.timetable as Timetable}
        warnings={[]}
      />
    );
  if (!isStreetGame(game)) {
    const solve = (): Promise<void> =>
      goWhenReady(
        call<{ id: string }>('POST', 'equilibria?wait=0', { gameId: id }).then((started) => ({
          equilibrium: started.id,
        })),
      );
    return (
      <Screen>
        <Title text={name} above={kindInWords(game.kind)} />
        <Form submit="Solve" onSubmit={solve} />
      </Screen>
    );
  }
  const ground = await groundOfNetwork(game.network as Network);
  const start = draftOf(ground.streets, game, name);
  for (const { stored: own, when } of await loadOccasions(id))
    start.rules.push(...rulesOf(ground.streets, own.game as StreetGame, when, game));
  return <StreetEditor origin={{ gameId: id }} ground={ground} start={start} />;
}

export function Editor({ from, id }: { from: 'network' | 'timetable' | 'game'; id: string }): VNode {
  const mayPlan = useMayPlan();
  const loading = useLoad(async () => {
    const editor = await { network: editorOfNetwork, timetable: editorOfTimetable, game: editorOfGame }[from](
      id,
      mayPlan,
    );
    if (editor && !mayPlan) throw new Refusal({ code: 'forbidden' });
    return editor;
  });
  return loading.value ?? <Pending loading={loading} />;
}
