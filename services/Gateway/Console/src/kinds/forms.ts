import {
  Ban,
  CalendarX,
  CircleCheck,
  Clock,
  ClockPlus,
  Pin,
  PinOff,
  Play,
  Power,
  PowerOff,
  Wrench,
} from 'lucide-react';
import { distinct } from '../ui/words';
import type { FormField, Known, ReportForm } from './profile';

export const field = (
  path: string,
  label: string,
  input: FormField['input'],
  hint?: string,
): FormField => ({ path, label, input, hint });

export const optional = (...given: Parameters<typeof field>): FormField => ({
  ...field(...given),
  isOptional: true,
});

export const idsOf = (items?: { id: string }[]) => distinct(items?.map((item) => item.id) ?? []);

/** A row without an asset is a break, on which nothing can be reported. */
export const tasks = ({ plan, schedule }: Known) =>
  distinct(
    [...(plan?.assignments.filter((row) => row.asset) ?? []), ...(plan?.unassigned ?? [])].map(
      (row) => row.task,
    ),
  ).filter((task) => !Object.hasOwn(schedule.situation.completions, task));

export const assets = ({ plan }: Pick<Known, 'plan'>) =>
  distinct(plan?.assignments.map((row) => row.asset) ?? []);

/** What a row can be on, and the groups of those. Workers are not among them. */
export const resources = ({ schedule }: Pick<Known, 'schedule'>) =>
  distinct(
    schedule.resources.filter(({ isWorker }) => !isWorker).flatMap(({ id, group }) => [group, id]),
  );

/** The machines, teams or docks that each do one thing at a time. */
export const singleResources = ({ schedule }: Pick<Known, 'schedule'>) =>
  idsOf(schedule.resources.filter(({ isPool, isWorker }) => !isPool && !isWorker));

export const workers = ({ schedule }: Pick<Known, 'schedule'>) =>
  idsOf(schedule.resources.filter(({ isWorker }) => isWorker));

export const breakdown = (label: string, choices = tasks): ReportForm => ({
  type: 'breakdown',
  title: 'Breakdown',
  icon: Wrench,
  isEveryday: true,
  fields: [
    field('task', label, choices),
    optional('duration', 'Repair takes', 'length', 'Leave empty for the usual time'),
  ],
});

/** `units` asks how much of a pool is lost. */
export const outage = (title: string, label: string, units?: string): ReportForm => ({
  type: 'resource-down',
  title,
  icon: PowerOff,
  isEveryday: true,
  fields: [
    field('resource', label, resources),
    field('until', 'Back at work', 'moment'),
    optional('from', 'Down from', 'moment', 'Leave empty if it is down already'),
    ...(units
      ? [{ ...optional('units', units, 'number', 'Leave empty for all'), isForPools: true }]
      : []),
  ],
});

/** `units` asks how much of a pool stays on. */
export const overtime = (
  label: string,
  choices: (known: Known) => string[],
  units?: string,
): ReportForm => ({
  type: 'overtime',
  title: 'Overtime',
  icon: ClockPlus,
  isOffered: ({ resources: all }) => all.some(({ shifts, holidays }) => shifts ?? holidays),
  fields: [
    field('resource', label, choices),
    optional('from', 'From', 'moment', 'Leave empty for now'),
    field('until', 'Until', 'moment'),
    ...(units
      ? [{ ...optional('units', units, 'number', 'Leave empty for all'), isForPools: true }]
      : []),
  ],
});

export const span = [field('demand.from', 'From', 'time'), field('demand.to', 'Until', 'end')];

const pinned = ({ schedule }: Known) => distinct(Object.keys(schedule.situation.pins));

/**
 * The reports common to all kinds. `task` are the fields that name one; where it `recurs`, the
 * situation lacks its pins.
 */
export function everyday(
  task: FormField[],
  { onCompletion = [] as FormField[], hasWorkers = true, recurs = false } = {},
): ReportForm[] {
  const where = hasWorkers ? [optional('resource', 'Done by', resources)] : [];
  const down = ({ schedule: { situation, resources: all } }: Known) => {
    const ids = new Set(
      situation.outages
        .filter(({ until }) => until > situation.now)
        .map(({ resource }) => resource),
    );
    return distinct(all.filter(({ id }) => ids.has(id)).flatMap(({ id, group }) => [group, id]));
  };
  return [
    { type: 'started', title: 'Work started', icon: Play, isEveryday: true, fields: task },
    {
      type: 'completed',
      title: 'Work completed',
      icon: CircleCheck,
      isEveryday: true,
      fields: [...task, ...onCompletion],
    },
    { type: 'missed', title: 'Work missed', icon: CalendarX, isEveryday: true, fields: task },
    { type: 'task-cancelled', title: 'Work cancelled', icon: Ban, fields: task },
    {
      type: 'resource-restored',
      title: 'Back early',
      icon: Power,
      fields: [field('resource', 'What is back', down)],
    },
    {
      type: 'pinned',
      title: 'Pin a task',
      icon: Pin,
      fields: [...task, optional('start', 'Starts', 'moment'), ...where],
    },
    {
      type: 'unpinned',
      title: 'Unpin a task',
      icon: PinOff,
      fields: recurs ? task : task.map((each) => ({ ...each, input: pinned })),
    },
    { type: 'clock', title: 'Time has passed', icon: Clock, fields: [] },
  ];
}
