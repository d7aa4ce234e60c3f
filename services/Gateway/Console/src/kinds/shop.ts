import { CirclePlus, Factory, ListChecks, SquarePen, Timer, UserX } from 'lucide-react';
import type { JsonObject, Report } from '../api/schedules';
import {
  assets,
  everyday,
  field,
  optional,
  outage,
  overtime,
  resources,
  tasks,
  workers,
} from './forms';
import { plain, type Known, type Profile, type ReportForm } from './profile';

const terms = [
  optional('task.due', 'Due', 'time'),
  optional('task.weight', 'Weight', 'number', 'How much its lateness counts'),
  optional('task.quantity', 'Quantity', 'number', 'Only for a job whose times are per piece'),
  optional('task.after', 'After jobs', 'words', 'Those that must be finished first'),
];

/** A copy of a job starts afresh, without what has been reported of the original. */
function likeAnotherJob({ like, ...report }: Report, { problem }: Known): Report {
  const model = problem?.jobs?.find((job) => job.id === like);
  const operations = model?.operations?.map((operation) => ({
    ...operation,
    done: undefined,
    reportedProgress: undefined,
    reportedWorker: undefined,
  }));
  const copied = { ordered: model?.ordered, quantity: model?.quantity, operations };
  return { ...report, task: { ...copied, ...(report.task as JsonObject) } };
}

function forShop(form: ReportForm): ReportForm {
  if (form.type === 'started' || form.type === 'completed') {
    const worker = { ...optional('worker', 'Worker', workers), blank: 'As planned' };
    return { ...form, fields: [...form.fields, worker] };
  }
  if (form.type !== 'task-cancelled') return form;
  const jobsAndOperations = (known: Known) => [...assets(known), ...tasks(known)];
  return { ...form, fields: [field('task', 'Job or operation', jobsAndOperations)] };
}

export const shop: Profile = {
  title: 'Job shop',
  summary: 'Sequence every job’s operations across the machines.',
  icon: Factory,
  assetNoun: 'Job',
  teamNoun: 'machine',
  downtimeNoun: 'Time in work',
  lanes: [
    ['resource', 'Machines'],
    ['asset', 'Jobs'],
    ['worker', 'Workers'],
  ],
  colourBy: plain.colourBy,
  leadIn: 'Setup',
  confirmWithin: { days: 1, periodsPerDay: 1440 },
  units: { makespan: 'time', totalWorkload: 'time', criticalWorkload: 'time', setupTime: 'time' },
  headingOf: ({ type }) => (type === 'resource-down' ? 'Unavailable' : undefined),
  forms: [
    outage('Breakdown', 'Machine'),
    {
      type: 'resource-down',
      title: 'Worker absent',
      icon: UserX,
      isEveryday: true,
      isOffered: (schedule) => workers({ schedule }).length > 0,
      fields: [
        field('resource', 'Worker', workers),
        field('until', 'Back at work', 'moment'),
        optional('from', 'Absent from', 'moment', 'Leave empty if absent already'),
      ],
    },
    overtime('Machine or worker', (known) => [...resources(known), ...workers(known)]),
    {
      type: 'progress',
      title: 'Pieces made',
      icon: ListChecks,
      isEveryday: true,
      fields: [
        field('task', 'Operation', tasks),
        field('quantity', 'Pieces', 'number', 'All that this operation has made so far'),
      ],
    },
    {
      type: 'task-added',
      title: 'New job',
      icon: CirclePlus,
      needsProblem: true,
      fields: [
        field('task.id', 'Job', 'text'),
        field('like', 'Same operations as', assets),
        ...terms,
      ],
      finish: likeAnotherJob,
    },
    {
      type: 'task-changed',
      title: 'Job changed',
      icon: SquarePen,
      fields: [field('task.id', 'Job', assets), ...terms],
    },
    {
      type: 'task-changed',
      title: 'Operation takes longer',
      icon: Timer,
      fields: [
        field('task', 'Operation', tasks),
        field('times', 'Time on each machine that can do it', 'times'),
      ],
    },
    ...everyday([field('task', 'Operation', tasks)]).map(forShop),
  ],
};
