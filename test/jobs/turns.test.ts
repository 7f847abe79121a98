import { expect, test } from 'vitest';
import { Turns } from '../../src/jobs/turns.js';
import { range } from '../support/brute-force.js';

/** A queue in memory, with one long solver. Times are in seconds. */
function simulation() {
  const [turns, queues] = [new Turns(1), []];
  let count = 100;
  return {
    turns,
    submit(workspace, lane, jobs, time = 0) {
      const ids = range(jobs).map(() => String(count++));
      if (!queues.some((queue) => queue.workspace === workspace)) queues.push({ workspace, lane, ids: [] });
      const queue = queues.find((queue) => queue.workspace === workspace);
      Object.assign(queue, { ids: [...queue.ids, ...ids], lastArrival: new Date(1000 * time).toISOString() });
      return ids;
    },
    start(time = 0) {
      const waiting = queues.filter(({ ids }) => ids.length > 0);
      const ends = waiting.map((queue) => ({ ...queue, oldest: queue.ids[0], newest: queue.ids.at(-1) }));
      const seat = turns.seatNext(ends, 1000 * time);
      for (const queue of queues) queue.ids = queue.ids.filter((id) => id !== seat?.id);
      return seat;
    },
  };
}

test('however many jobs one workspace sends, a job of another starts at once', () => {
  const { submit, start } = simulation();
  submit('north', 'short', 20);
  expect(range(4).map(() => start()?.lane)).toEqual(['short', 'short', 'long', undefined]);
  const [id] = submit('south', 'short', 1);
  expect(start()).toMatchObject({ id, lane: 'short' });
});

test('a newcomer passes the backlog of its own workspace, which still moves from the front', () => {
  const { turns, submit, start } = simulation();
  const backlog = submit('north', 'short', 20);
  const seats = range(3).map(() => start(60));
  expect(seats.map((seat) => seat?.id)).toEqual([backlog[0], backlog[1], undefined]);
  const newcomers = submit('north', 'short', 2, 61);
  expect(start(61).id).toBe(newcomers[1]);
  expect(turns.stayLong(seats[0])).toBe(false);
  turns.leave(seats[0]);
  expect(start(63).id).toBe(backlog[2]);
});

test('workspaces take turns at the long solvers', () => {
  const { turns, submit, start } = simulation();
  for (const [workspace, jobs] of Object.entries({ a: 4, b: 2, c: 1 })) submit(workspace, 'long', jobs);
  const order = range(7).map(() => {
    const seat = start();
    turns.leave(seat);
    return seat.workspace;
  });
  expect(order.join('')).toBe('abcabaa');
});
