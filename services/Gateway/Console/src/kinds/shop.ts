import { CirclePlus, Factory, SquarePen, Timer } from 'lucide-react';
import type { JsonObject } from '../api/schedules';
import { assets, everyday, field, optional, outage, tasks } from './forms';
import { plain, type Profile } from './profile';

const terms = [
  optional('task.due', 'Due', 'time'),
  optional('task.weight', 'Weight', 'number', 'How much its lateness counts'),
];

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
  ],
  colourBy: plain.colourBy,
  confirmWithin: { days: 1, periodsPerDay: 1440 },
  units: { makespan: 'time', totalWorkload: 'time', criticalWorkload: 'time' },
  forms: [
    outage('Breakdown', 'Machine'),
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
      finish: ({ like, ...report }, { problem }) => {
        const model = problem?.jobs?.find((job) => job.id === like);
        return {
          ...report,
          task: {
            ...(report.task as JsonObject),
            ordered: model?.ordered,
            operations: model?.operations,
          },
        };
      },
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
    ...everyday([field('task', 'Operation', tasks)]).map((form) =>
      form.type === 'task-cancelled'
        ? {
            ...form,
            fields: [
              field('task', 'Job or operation', (known) => [...assets(known), ...tasks(known)]),
            ],
          }
        : form,
    ),
  ],
};
