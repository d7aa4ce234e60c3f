import type { Alert, Figures, SolveStatus, Violation } from './plans';

export type Json = string | number | boolean | null | undefined | Json[] | JsonObject;

export interface JsonObject {
  [field: string]: Json;
}

export type Report = JsonObject & { type: string; id?: string; at?: string | number };

export type Role = 'viewer' | 'operator' | 'planner' | 'administrator';

export interface Caller {
  id: string;
  name: string;
  role: Role;
  schedules?: string[];
}

export interface Calendar {
  start: string;
  unit: 'minute' | 'hour' | 'day' | 'week';
  timeZone?: string;
}

export interface Units {
  hasWholePeriods: boolean;
  currency?: string;
  distance?: 'km' | 'miles';
}

export interface KindInfo {
  name: string;
  methods: { name: string; summary: string }[];
}

export type ScheduleStatus =
  'solving' | 'published' | 'awaiting-approval' | 'infeasible' | 'unknown' | 'rejected' | 'cancelled' | 'failed';

export interface ScheduleSummary {
  id: string;
  name: string;
  kind: string;
  status: ScheduleStatus;
  revision?: number;
  reports: number;
  updatedAt: string;
  archived: boolean;
}

export interface Outage {
  resource: string;
  from: number;
  until: number;
  units?: number;
}

export interface Situation {
  now: number;
  outages: Outage[];
  pins: Record<string, unknown>;
  completions: Record<string, unknown>;
  breakdowns: Record<string, unknown>;
}

export interface Candidate {
  objectives: Figures;
  moved: number;
  unassigned: number;
  violations?: Violation[];
}

export interface Proposal {
  request: number;
  status: SolveStatus;
  isPending: boolean;
  chosen: number;
  objectives: string[];
  plans: Candidate[];
}

/** A schedule without its problem and its plan. */
export interface Schedule {
  id: string;
  version: number;
  status: ScheduleStatus;
  name: string;
  kind: string;
  instance: { id: string; version: number; hasNewer: boolean };
  settings: { seconds: number; approval: 'auto' | 'manual'; clock?: 'reports' | 'wall'; options: { objectives?: string[] } };
  archived: boolean;
  calendar?: Calendar;
  units: Units;
  revision?: number;
  reasons: string[];
  alerts: Alert[];
  solve?: { request: number; since: string; seconds: number; lastOutcome?: ScheduleStatus };
  proposal?: Proposal;
  objectives: { name: string; isMaximised: boolean }[];
  resources: { id: string; group?: string; isPool: boolean }[];
  situation: Situation;
}

export interface Progress {
  request: number;
  seconds: number;
  objective: string;
  best?: number;
  bound?: number;
}

export type ScheduleEvent = { version: number; time: string; actor: string } & (
  | { type: 'schedule-opened'; data: { name: string } }
  | { type: 'schedule-changed'; data: { name?: string; archived?: boolean; approval?: string; clock?: string } }
  | { type: 'report-received'; data: Report }
  | { type: 'export-applied'; data: { instanceVersion: number; reports: number } }
  | { type: 'solve-requested'; data: { isReplan: boolean; seconds: number } }
  | { type: 'solve-completed'; data: { status: SolveStatus; disposition: string; reasons: string[] } }
  | { type: 'solve-failed'; data: { reason: string } }
  | { type: 'solve-cancelled'; data: object }
  | { type: 'plan-approved' | 'plan-rejected'; data: { note?: string } }
  | { type: 'plan-published'; data: { revision: number; moved: number } }
);
