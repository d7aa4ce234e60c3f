import type { Alert, SolveStatus } from './plans';
import type { Api, Retyped } from './types';

export type Json = string | number | boolean | null | undefined | Json[] | JsonObject;

export interface JsonObject {
  [field: string]: Json;
}

export type Report = JsonObject & { type: string; id?: string; at?: string | number };

export type Role = Api['Role'];
export type Caller = Api['Caller'];
export type Calendar = Api['PlanCalendar'];

export type Units = Retyped<Api['DisplayUnits'], { distance?: 'km' | 'miles' }>;

export type KindInfo = Api['KindView'];
export type ScheduleStatus = Api['ScheduleStatus'];
export type ScheduleSummary = Api['ScheduleSummary'];
export type Outage = Omit<Api['Outage'], 'report'>;

/** What is drawn of a situation, which the console can also work out for a what-if. */
export type Situation = Pick<Api['Situation'], 'now'> & { outages: Outage[] } & Record<
    'pins' | 'completions' | 'breakdowns',
    Record<string, unknown>
  >;

export type Candidate = Api['Candidate'];
export type Proposal = Api['Proposal'];

/** A schedule without its problem and its plan. */
export type Schedule = Retyped<
  Omit<Api['ScheduleView'], 'problem' | 'plan'>,
  { units: Units; alerts: Alert[]; situation: Situation }
>;

/** A server-sent event, which the document does not describe. */
export interface Progress {
  request: number;
  seconds: number;
  objective: string;
  best?: number;
  bound?: number;
}

/** The document gives an event's data as any JSON. These are the parts that the console reads. */
export type ScheduleEvent = Omit<Api['StoredEvent'], 'type' | 'data'> &
  (
    | { type: 'schedule-opened'; data: { name: string } }
    | {
        type: 'schedule-changed';
        data: { name?: string; archived?: boolean; approval?: string; clock?: string };
      }
    | { type: 'report-received'; data: Report }
    | { type: 'export-applied'; data: { instanceVersion: number; reports: number } }
    | { type: 'solve-requested'; data: { isReplan: boolean; seconds: number } }
    | {
        type: 'solve-completed';
        data: { status: SolveStatus; disposition: string; reasons: string[] };
      }
    | { type: 'solve-failed'; data: { reason: string } }
    | { type: 'solve-cancelled'; data: object }
    | { type: 'plan-approved' | 'plan-rejected'; data: { note?: string } }
    | { type: 'plan-published'; data: { revision: number; moved: number } }
  );

export type Sample = Retyped<Api['Sample'], { problem: JsonObject; reports?: Report[] }>;
