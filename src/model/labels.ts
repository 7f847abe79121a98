/** Searching by what things are called. */

/** Without case, accents and punctuation. */
export function folded(text: string): string {
  const bare = text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\u0300-\u036f'’]/g, '');
  return bare
    .replaceAll('ß', 'ss')
    .replace(/[^\p{L}\p{N}\p{M}]+/gu, ' ')
    .trim();
}

/** The labels that have all the words: first those that are just that, then those that start so, then the shortest. */
export function matchingLabels(labels: Iterable<string>, words: string): string[] {
  const wanted = folded(words);
  const each = wanted.split(' ');
  const ranked = [...labels].flatMap((label) => {
    const plain = folded(label);
    if (wanted === '' ? !label.includes(words) : !each.every((word) => plain.includes(word))) return [];
    return { label, rank: plain === wanted ? 0 : plain.startsWith(wanted) ? 1 : 2 };
  });
  return ranked.sort((a, b) => a.rank - b.rank || a.label.length - b.label.length).map(({ label }) => label);
}
