import { CalendarRange, type LucideIcon } from 'lucide-react';
import type { Plan, Row } from '../api/plans';
import type { Report, Schedule, Units } from '../api/schedules';
import type { Clock } from '../time/clock';
import type { Vehicle, Workshop } from './fleetModel';

export type LaneBy = 'resource' | 'asset' | 'worker';

type Named = { id: string };

/** The parts of the kinds' problem documents that the console reads. */
export interface Problem {
  vehicles?: Vehicle[];
  workshops?: Workshop[];
  holidays?: number[];
  classes?: (Named & { services?: Named[]; cycle?: { maintenance: string }[] })[];
  demands?: Named[];
  squadrons?: Named[];
  parts?: (Named & { deliveries: Named[] })[];
  budgets?: Named[];
  ships?: (Named & { class: string })[];
  log?: { type: string; task: string; pass?: number }[];
  locations?: Named[];
  jobs?: (Named & {
    ordered?: boolean;
    quantity?: number;
    operations?: (Named & { times: Record<string, number> })[];
  })[];
}

/** What a form's choices are drawn from. */
export interface Known {
  schedule: Schedule;
  clock: Clock;
  plan?: Plan;
  problem?: Problem;
}

export interface FormField {
  /** Where the value goes in the report, as `demand.from`. A number is a place in a list. */
  path: string;
  label: string;
  /**
   * `moment` asks for a time of day too where the plan has those, `end` for the last day of a span,
   * `length` for a number of periods, and `times` for a number on each machine.
   */
  input:
    | 'text'
    | 'number'
    | 'length'
    | 'time'
    | 'moment'
    | 'end'
    | 'timeOfDay'
    | 'weekdays'
    | 'flag'
    | 'words'
    | 'numbers'
    | 'times'
    | ((known: Known) => string[]);
  /** Of a text: what is offered while it is typed. */
  suggestions?: (known: Known) => string[];
  /** Of an optional choice: what choosing nothing means. */
  blank?: string;
  isOptional?: boolean;
  hint?: string;
  /** It is asked only when the report's resource is a pool. */
  isForPools?: boolean;
}

export interface ReportForm {
  type: string;
  title: string;
  icon: LucideIcon;
  fields: FormField[];
  /**
   * Its choices, or `finish`, need the problem document, which is fetched only then as it can be
   * very large.
   */
  needsProblem?: boolean;
  /** It is offered first to those who only do the work. */
  isEveryday?: boolean;
  /** Whether a schedule has any use for it. Without this, all have. */
  isOffered?: (schedule: Schedule) => boolean;
  /** Turns what the fields gave into the report, or several. */
  finish?: (report: Report, known: Known) => Report | Report[];
}

/** How the console speaks of a kind, draws it and asks for its reports. */
export interface Profile {
  title: string;
  summary: string;
  icon: LucideIcon;
  /**
   * The ways to lay out the Gantt chart, the usual one first, each with what its lanes are called.
   */
  lanes: [[LaneBy, string], ...[LaneBy, string][]];
  /** Rows of one colour belong together. */
  colourBy: (row: Row, laneBy: LaneBy) => string;
  /** What the time before a row's start is spent on, when not on waiting. */
  leadIn?: string;
  /** The unit of a key figure; `time` is a number of periods. */
  units: Record<string, string>;
  forms: ReportForm[];
  /**
   * When a new schedule plans unconfirmed work again. `periodsPerDay` is assumed where there is no
   * calendar.
   */
  confirmWithin?: { days: number; periodsPerDay: number } | { periods: number };
  takesExports?: boolean;
  /** What work is done on, as a heading. */
  assetNoun: string;
  /** What does the work, for a kind that has such. */
  teamNoun?: string;
  /** What the time that work takes is called, if not downtime. */
  downtimeNoun?: string;
  /** Its assets are vehicles, with readings, services, real costs and workshops. */
  hasMeters?: boolean;
  /** Its teams drive routes, which have a page of the week and exports of their own. */
  hasRoutes?: boolean;
  /** For a kind whose forms and words depend on a problem's units. */
  inUnits?: (units: Units) => Partial<Profile>;
  /** What a report is called, where its type alone would mislead. */
  headingOf?: (report: Report) => string | undefined;
  /** Takes what only planners need out of the tasks' ids in a text. */
  plain?: (text: string) => string;
  /** For a kind that keeps its tasks' names and pins in the problem. */
  annotate?: (problem: Problem) => {
    nameOf: (row: Row) => string | undefined;
    isPinned: (row: Row) => boolean;
  };
}

export const plain: Profile = {
  title: 'Schedule',
  summary: '',
  icon: CalendarRange,
  lanes: [
    ['resource', 'Resources'],
    ['asset', 'Assets'],
  ],
  colourBy: (row, laneBy) => (laneBy === 'asset' ? row.resource : row.asset) ?? '',
  assetNoun: 'Asset',
  units: {},
  forms: [],
};
