/** What the searches that close in on a value from both sides have in common. */

export interface Bounds {
  readonly lower: number;
  readonly upper: number;
}

/** Why a search ended with its bounds apart. `precision`: floating point shows no further step. `stalled`: it was gaining too little. */
export type Shortfall = 'time-limit' | 'memory' | 'precision' | 'stalled';

export interface Clock {
  readonly secondsLeft: () => number;
  /** Told the proven bounds as they move. May throw to stop the search. */
  readonly report: (bounds: Bounds) => void;
}
