/** Targets games with rules, and their best commitment by listing every draw and profile in exact fractions. */
import fc from 'fast-check';
import { range } from './brute-force.js';
import { exact, exactOptimum } from './fractions.js';
import { list, maybe, plain, rarely, whole } from './property.js';

const IDS = [...'abcd'];

export function ruledGames(amount = whole(1, 6)) {
  const payoffs = fc.oneof(
    fc.record({ value: fc.oneof(amount, amount, amount, fc.constant(0)) }),
    list(amount, 4).map(([a, b, c, d]) => ({
      defender: { covered: a, uncovered: -b },
      attacker: { covered: -c, uncovered: d },
    })),
  );
  const target = fc.record({
    payoffs,
    detection: maybe(fc.constantFrom(0.5, 0.75)),
    atLeast: fc.oneof(rarely(0.25), rarely(0.75)),
    rule: whole(0, 11),
  });
  const group = fc.record({
    count: whole(1, 2),
    posts: maybe(list(fc.subarray(IDS, { minLength: 1, maxLength: 3 }), 1, 4), 4),
  });
  const changes = list(maybe(payoffs, 4), IDS.length).map((own) =>
    own.flatMap((stakes, i) => (stakes ? [{ id: IDS[i], ...stakes }] : [])),
  );
  return fc
    .tuple(list(target, IDS.length), fc.oneof(whole(0, 3), list(group, 1, 2)), maybe(list(changes, 2)))
    .map(([targets, teams, types]) =>
      plain({
        kind: 'targets',
        teams: Array.isArray(teams) ? teams.map((own, i) => ({ name: `group ${i}`, ...own })) : teams,
        targets: targets.map(({ payoffs: stakes, detection, atLeast }, i) => ({
          id: IDS[i],
          ...stakes,
          detection,
          atLeast,
        })),
        always: IDS.filter((_, i) => targets[i].rule === 10),
        never: IDS.filter((_, i) => targets[i].rule === 11),
        attackers: types?.map((own, i) => ({ id: `type ${i}`, probability: i === 0 ? 0.25 : 0.75, targets: own })),
      }),
    );
}

export function possibleDraws({ teams, targets, always = [], never = [] }) {
  let keys = [''];
  for (const { count, posts = targets.map(({ id }) => [id]) } of Array.isArray(teams) ? teams : [{ count: teams }]) {
    for (const _ of range(count))
      keys = [
        ...new Set(
          keys.flatMap((key) => [[], ...posts].map((post) => [...new Set([...key, ...post])].sort().join(''))),
        ),
      ];
  }
  return keys.filter((key) => always.every((id) => key.includes(id)) && !never.some((id) => key.includes(id)));
}

/** What an attack on a target gives a player, as a fraction. */
export function payoffOf(game, type, id, player, coverage) {
  const target = game.targets.find((other) => other.id === id);
  const stakes = type.targets?.find((other) => other.id === id) ?? target;
  const { covered, uncovered } = stakes[player] ?? {
    covered: 0,
    uncovered: stakes.value * (player === 'attacker' ? 1 : -1),
  };
  return exact(covered)
    .minus(uncovered)
    .times(target.detection ?? 1)
    .times(coverage)
    .plus(uncovered);
}

/** -Infinity if no plan meets the rules. */
export function commitmentByListing(game) {
  const draws = possibleDraws(game);
  const types = game.attackers ?? [{ probability: 1 }];
  const ids = game.targets.map(({ id }) => id);
  const terms = (coefficient) => draws.map((draw, i) => [i, coefficient(draw)]);
  const gives = (type, id, player, draw) => payoffOf(game, type, id, player, Number(draw.includes(id)));
  const profiles = types.reduce((partial) => partial.flatMap((start) => ids.map((id) => [...start, id])), [[]]);
  const values = profiles.map((profile) => {
    const rows = [
      { terms: terms(() => 1), min: 1, max: 1 },
      ...game.targets.map(({ id, atLeast }) => ({ terms: terms((draw) => Number(draw.includes(id))), min: atLeast })),
      ...types.flatMap((type, k) =>
        ids.map((id) => ({
          terms: terms((draw) => gives(type, profile[k], 'attacker', draw).minus(gives(type, id, 'attacker', draw))),
          min: 0,
        })),
      ),
    ];
    const variables = draws.map((draw) => ({
      objective: types.reduce(
        (sum, type, k) => sum.plus(gives(type, profile[k], 'defender', draw).times(type.probability)),
        exact(0),
      ),
    }));
    const best = exactOptimum({ goal: 'maximise', variables, rows });
    return best === 'infeasible' ? -Infinity : best.toNumber();
  });
  return Math.max(...values);
}
