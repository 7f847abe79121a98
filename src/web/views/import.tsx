/** Reads a dropped file. It asks how only if the file cannot be read, or if the planner wants it read differently. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Refusal, send } from '../api.js';
import { Drop } from '../parts/drop.js';
import { Alert, binder, Field, Form } from '../parts/form.js';
import { Screen, Section, Title } from '../parts/layout.js';
import { columnsIn, type Failures, fieldOf, inPlainWords, likeliestKind } from '../plans/file-faults.js';
import { type FileOptions, importFiles, inHand, kindsOf, store } from '../plans/files.js';
import { address, useLoad } from '../state.js';
import { Feed } from './feed.js';

const COLUMNS = {
  network: {
    from: 'From',
    to: 'To',
    label: 'Street name',
    id: 'Id',
    cost: 'Travel time or cost',
    capacity: 'Capacity',
    inspectionCost: 'Cost of a check',
  },
  sites: { label: 'Name', value: 'Value', detection: 'Chance of catching', atLeast: 'Least cover' },
};
const CHOICES: Record<string, [label: string, ...choices: [string, string][]]> = {
  directed: ['One-way streets', ['', 'As the file says'], ['false', 'All are two-way'], ['true', 'All are one-way']],
  twoWay: ['A checkpoint stops', ['', 'As the file says'], ['merge', 'Both directions']],
  travel: ['OpenStreetMap ways', ['', 'For cars'], ['walk', 'For people on foot']],
};

function Options({ failures }: { failures: Failures }): VNode {
  const [kind, setKind] = useState<keyof typeof COLUMNS>(inHand.kind === 'sites' ? 'sites' : likeliestKind(failures));
  const [options, setOptions] = useState<FileOptions>(inHand.options);
  const failure = failures.get(kind);
  const firstFault = useMemo(() => (fieldOf(failure) ? inPlainWords(failure) : undefined), [failure]);
  const bind = binder(options, (changes) => setOptions({ ...options, ...changes }));
  async function readAgain(): Promise<void> {
    const earlier = inHand.kind === 'network' && inHand.storedId;
    const given = Object.entries(options).flatMap(([name, value]) =>
      value?.trim() ? [[name, value === '-' ? '' : value]] : [],
    );
    const next = await store(kind, Object.fromEntries(given)).catch((error) => Promise.reject(inPlainWords(error)));
    inHand.options = options;
    if (earlier) await send('DELETE', `networks/${earlier}`);
    location.replace(address(next));
  }
  return (
    <Form submit="Read the file" busy="Reading…" onSubmit={readAgain} failure={firstFault}>
      <Section title="What is in it?">
        <Field
          name="kind"
          label="The file holds"
          bare
          value={kind}
          choices={[
            ['network', 'Streets or another network'],
            ['sites', 'A list of sites'],
          ]}
          onValue={(value) => {
            setKind(value as typeof kind);
            setOptions({});
          }}
        />
      </Section>
      <Section title="Columns" hint="Name only those that were not found, or found wrongly. A dash means none.">
        <div class="grid">
          {Object.entries(COLUMNS[kind]).map(([name, label]) => (
            <Field
              key={name}
              {...bind(name)}
              label={label}
              suggestions={inHand.columns ?? columnsIn(failure)}
              placeholder={String(inHand.mapping?.[name] ?? '')}
            />
          ))}
        </div>
      </Section>
      <Section title="Reading">
        <div class="grid">
          {kind === 'network' &&
            Object.entries(CHOICES).map(([name, [label, ...choices]]) => (
              <Field key={name} {...bind(name)} label={label} choices={choices} />
            ))}
          {kind === 'network' && (
            <Field {...bind('snap')} type="number" label="Close gaps up to (metres)" placeholder="0.1" />
          )}
          {kind === 'network' && <Field {...bind('crs')} label="Coordinate system" placeholder="As the file says" />}
          <Field {...bind('layer')} label="Sheet or layer" />
          <Field
            {...bind('decimal')}
            label="Decimal mark"
            choices={[
              ['', 'Detect'],
              ['point', '1,234.5'],
              ['comma', '1.234,5'],
            ]}
          />
          <Field {...bind('encoding')} label="Encoding" placeholder="Detect" />
        </div>
      </Section>
    </Form>
  );
}

export function Import({ isAgain }: { isAgain: boolean }): VNode {
  const [file] = inHand.files;
  const { value } = useLoad(async (signal): Promise<'feed' | Failures | undefined> => {
    const failures: Failures = new Map();
    if (isAgain) return failures;
    for (const kind of await kindsOf(inHand.files)) {
      if (kind === 'feed') return kind;
      try {
        const next = await store(kind, {});
        return signal.aborted ? undefined : void location.replace(address(next));
      } catch (error) {
        failures.set(kind, error as Error);
        if (!(error instanceof Refusal)) break;
      }
    }
    return failures;
  });
  if (value === 'feed') return <Feed file={file} />;
  const failure = value && (value.get('game') ?? value.get(likeliestKind(value)));
  return (
    <Screen>
      <Title text={file.name} above={value && !isAgain ? 'This file could not be read as it is' : 'File'} />
      {!value ? (
        <p class="waiting" role="status">
          Reading the file…
        </p>
      ) : isAgain || fieldOf(failure) ? (
        <Options failures={value} />
      ) : (
        <>
          <section>
            <Alert error={failure} />
            <Drop label="Choose another file" onFiles={importFiles} />
          </section>
          {!value.has('game') && (
            <details class="other-ways">
              <summary>Read this file differently</summary>
              <Options failures={value} />
            </details>
          )}
        </>
      )}
    </Screen>
  );
}
