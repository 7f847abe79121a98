/** A game with some of its fields changed, by a JSON merge patch (RFC 7386). */

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Keys may be ids, and so any text. The usual libraries drop or misread `__proto__`, so this goes through a Map. */
function merged(target: unknown, patch: unknown): unknown {
  if (!isObject(patch)) return patch;
  const fields = new Map(isObject(target) ? Object.entries(target) : []);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) fields.delete(key);
    else fields.set(key, merged(fields.get(key), value));
  }
  return Object.fromEntries(fields);
}

/** The result is not yet checked. */
export function withChanges(game: object, changes: object): unknown {
  return merged(game, changes);
}
