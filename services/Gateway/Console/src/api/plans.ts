// The shapes that every kind's plans share. Times are periods from 0, and spans are half-open.

export type Figures = Record<string, number>;

export type SolveStatus = 'optimal' | 'feasible' | 'infeasible' | 'unknown';

/** A row that is still to come has none. */
export type RowState = 'unconfirmed' | 'started' | 'done';

export type AlertType = 'deadline-missed' | 'deadline-at-risk' | 'overdue' | 'unconfirmed' | 'query';

export interface Alert {
  type: AlertType;
  task?: string;
  message: string;
}

export interface Row {
  task: string;
  resource?: string;
  asset?: string;
  label?: string;
  start: number;
  end: number;
  arrive?: number;
  depart?: number;
  setupStart?: number;
  share?: number;
  mode?: number;
  pass?: number;
  overrunning?: boolean;
  state?: RowState;
}

export interface Change {
  task: string;
  before: Row | null;
  after: Row | null;
  cause: string;
}

export interface Violation {
  rule: string;
  message: string;
}

export interface Breakdown {
  objective: string;
  byRule: Figures;
  byAsset: Figures;
  /** The rules whose figures are money. The others are penalties, which only steer the search. */
  moneyRules?: string[];
}

export interface Plan {
  objectives: Figures;
  assignments: Row[];
  unassigned: { task: string; reason: string }[];
  changes: Change[];
  breakdown?: Breakdown;
  violations?: Violation[];
}

export interface ChartSeries {
  name: string;
  isLimit: boolean;
  points: { x: number; y: number; label?: string }[];
}

export interface Chart {
  title: string;
  type: 'steps' | 'bars' | 'map';
  unit: string;
  series: ChartSeries[];
}

/** A plan that is not published: a proposal's, or a what-if's. */
export interface Offer {
  status: SolveStatus;
  bounds: Figures;
  reasons: string[];
  plan?: Plan;
  charts: Chart[];
}

export interface Revision {
  revision: number;
  head: { version: number; hash: string };
  publishedAt: string;
  status: SolveStatus;
  bounds: Figures;
  plan: Plan;
}

export interface Comparison {
  from: { revision: number; objectives: Figures };
  changes: Change[];
}

export interface Slot {
  assignments: Row[];
  added: Figures;
  changes: Change[];
}
