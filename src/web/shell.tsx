/** The frame of the page, and the view that each address opens. */
import type { VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { inHand } from './plans/files.js';
import { SignedIn, useAddress } from './state.js';
import { Comparison } from './views/comparison.js';
import { Decomposition } from './views/decomposition.js';
import { Editor } from './views/editor.js';
import { Home } from './views/home.js';
import { Import } from './views/import.js';
import { PlanView } from './views/plan.js';
import { RosterView } from './views/roster.js';
import { signOut } from './views/session.js';

function viewAt(fields: URLSearchParams): VNode {
  const [[name, id] = ['', '']] = fields;
  const key = `${name} ${id}`;
  const other = fields.get('with');
  if (name === 'equilibrium' && other) return <Comparison key={key + other} ids={[id, other]} />;
  if (name === 'equilibrium') return <PlanView key={key} id={id} tab={fields.get('tab')} when={fields.get('when')} />;
  if (name === 'network' || name === 'game' || name === 'timetable') return <Editor key={key} from={name} id={id} />;
  if (name === 'roster') return <RosterView key={key} id={id} />;
  if (name === 'decomposition') return <Decomposition key={key} id={id} />;
  if (name === 'import' && inHand.files.length > 0) return <Import key={key} isAgain={id === 'again'} />;
  return <Home />;
}

export function Shell(): VNode {
  const person = useContext(SignedIn);
  return (
    <>
      <header class="top">
        <a class="brand" href="#home">
          <img src="page/icon.svg" alt="" width="26" height="26" />
          Cordon
        </a>
        <nav aria-label="Main">
          <a href="#home">All plans</a>
        </nav>
        {person?.keys && (
          <p class="person">
            <span>
              <b>{person.name}</b>{' '}
              <small>{[person.role, person.workspace].filter((word) => word !== 'default').join(' · ')}</small>
            </span>
            <button type="button" onClick={signOut}>
              Sign out
            </button>
          </p>
        )}
      </header>
      {viewAt(useAddress())}
    </>
  );
}
