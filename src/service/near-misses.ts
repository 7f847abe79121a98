/** Finds variables that look like a misspelt setting. A misspelt API_KEYS would leave a server open in silence. */
import { distance } from 'fastest-levenshtein';
import { SETTING_NAMES } from './settings.js';

/** Shorter names are one letter from too many that other programs use. */
const SHORTEST_GUESSED = 7;

function letters(name: string): string {
  return name
    .toUpperCase()
    .replace(/^CORDON_/, '')
    .replace(/[^A-Z]/g, '');
}

/** Sentences that name variables, and never their values. */
export function nearMisses(environment: NodeJS.ProcessEnv): string[] {
  const unset = SETTING_NAMES.filter((setting) => !environment[setting]?.trim());
  const misses = Object.keys(environment).flatMap((name) => {
    const isNear = (setting: string): boolean =>
      distance(letters(name), letters(setting)) <= (letters(setting).length < SHORTEST_GUESSED ? 0 : 1);
    const meant = SETTING_NAMES.includes(name) ? undefined : unset.find(isNear);
    return meant ? [`${name} is no setting, and is ignored. Did you mean ${meant}?`] : [];
  });
  return environment.API_KEYS === '' ? [...misses, 'API_KEYS is empty, and counts as unset.'] : misses;
}
