import { CirclePlus, Cog, SquarePen } from 'lucide-react';
import { everyday, field, optional, outage, overtime, resources, tasks } from './forms';
import { plain, type Profile } from './profile';

const terms = [
  optional('task.times', 'Time on each machine, where it differs', 'times'),
  optional('task.due', 'Due', 'time'),
  optional('task.weight', 'Weight', 'number', 'How much its lateness counts'),
];

export const machines: Profile = {
  title: 'Parallel machines',
  summary: 'Split orders over machines that share their setup crews.',
  icon: Cog,
  assetNoun: 'Order',
  teamNoun: 'machine',
  downtimeNoun: 'Time in work',
  lanes: [
    ['resource', 'Machines'],
    ['asset', 'Orders'],
  ],
  colourBy: plain.colourBy,
  leadIn: 'Setup',
  confirmWithin: { days: 1, periodsPerDay: 1440 },
  units: { makespan: 'time', setupTime: 'time' },
  forms: [
    outage('Breakdown', 'Machine or setup crews', 'Crews absent'),
    overtime('Machine or setup crews', resources, 'Crews that stay'),
    {
      type: 'task-added',
      title: 'New order',
      icon: CirclePlus,
      fields: [
        field('task.id', 'Order', 'text'),
        field('task.like', 'Like order', tasks, 'It takes whatever is not given here'),
        ...terms,
      ],
    },
    {
      type: 'task-changed',
      title: 'Order changed',
      icon: SquarePen,
      fields: [field('task.id', 'Order', tasks), ...terms],
    },
    ...everyday([field('task', 'Order', tasks)]),
  ],
};
