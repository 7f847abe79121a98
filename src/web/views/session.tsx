/** Signing in and out. A server without keys lets everyone in. */
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { call, fault, hasCode, keepKey, SIGN_IN_NEEDED } from '../api.js';
import { Field, Form } from '../parts/form.js';
import { Pending, Title } from '../parts/layout.js';
import { type Person, SignedIn, useLoad } from '../state.js';

/** Drafts go with the key, and the reload leaves nothing in memory. */
export function signOut(): void {
  sessionStorage.clear();
  history.replaceState(null, '', location.pathname);
  location.reload();
}

function SignIn({ onPerson }: { onPerson(person: Person): void }): VNode {
  const [key, setKey] = useState('');
  async function signIn(): Promise<void> {
    const refused = fault('key', 'That key was not accepted.');
    if (/[^!-~]/.test(key.trim())) throw refused;
    keepKey(key.trim());
    onPerson(
      await call<Person>('GET', 'me').catch((error) =>
        Promise.reject(hasCode(error, 'unauthorized') ? refused : error),
      ),
    );
  }
  return (
    <main class="column sign-in">
      <div class="panel">
        <Title text="Sign in to Cordon" above={<img src="page/icon.svg" alt="" width="40" height="40" />} />
        <Form submit="Sign in" onSubmit={signIn}>
          <section>
            <Field
              name="key"
              label="Your key"
              type="password"
              required
              value={key}
              onValue={setKey}
              hint="Whoever runs this server can give you one. It is forgotten when you close this tab."
            />
          </section>
        </Form>
      </div>
    </main>
  );
}

export function Session({ children }: { children: ComponentChildren }): VNode {
  /** Null once the server has asked for a key. */
  const [person, setPerson] = useState<Person | null>();
  useEffect(() => addEventListener(SIGN_IN_NEEDED, () => setPerson(null)), []);
  const loading = useLoad(async () => setPerson(await call<Person>('GET', 'me')));
  if (person === null) return <SignIn onPerson={setPerson} />;
  return person ? <SignedIn.Provider value={person}>{children}</SignedIn.Provider> : <Pending loading={loading} />;
}
