import { CirclePlus, Link2, MapPinPlus, Route, SquarePen } from 'lucide-react';
import { everyday, field, idsOf, optional, outage, tasks } from './forms';
import type { Profile } from './profile';

const name = field('task.id', 'Job', 'text');
const window = [
  optional('task.window.0', 'Earliest start', 'time'),
  optional('task.window.1', 'Latest start', 'time', 'Give both or neither'),
];
const due = [
  optional('task.due', 'Due', 'time', 'Each later day has a price'),
  optional('task.lateCostPerDay', 'Price of a day late', 'number', 'If not the usual one'),
];
const priority = optional('task.priority', 'Priority', 'number', 'From 0 to 100, the highest');
const terms = [
  optional('task.description', 'Description', 'text'),
  field('task.duration', 'Takes', 'length'),
  optional('task.skills', 'Skills', 'words', 'With commas between'),
  ...window,
  ...due,
  priority,
  optional('task.loads', 'Load', 'numbers', 'One number for each measure, with commas between'),
  optional('task.urgent', 'Urgent', 'flag'),
];
const otherJob = (path: string, label: string) => ({
  ...optional(path, label, tasks),
  blank: 'No job',
});

/** Over several days, a break's id ends in the start of its shift, as `break@1440` does. */
const shiftOfBreak = /(\bbreak(?:\/[^\s@]+)?)@\d[\dT:.-]*\b/g;

export const routes: Profile = {
  title: 'Crew routes',
  summary: 'Send teams with the right skills round the jobs of a day or a week.',
  icon: Route,
  assetNoun: 'Site',
  teamNoun: 'team',
  hasRoutes: true,
  plain: (text) => text.replace(shiftOfBreak, '$1'),
  downtimeNoun: 'Time on site',
  lanes: [['resource', 'Teams']],
  colourBy: (row) => row.resource ?? '',
  leadIn: 'Driving and waiting',
  confirmWithin: { days: 1, periodsPerDay: 1440 },
  units: { distance: 'km', driving: 'time', overtime: 'time', imbalance: 'hours' },
  forms: [
    outage('Breakdown', 'Team'),
    {
      type: 'task-added',
      title: 'New job',
      icon: CirclePlus,
      needsProblem: true,
      fields: [
        name,
        field('task.location', 'Site', ({ problem }) => idsOf(problem?.locations)),
        ...terms,
      ],
    },
    {
      type: 'task-added',
      title: 'New job at a new site',
      icon: MapPinPlus,
      fields: [
        name,
        field('task.location.id', 'Site', 'text'),
        field('task.location.lat', 'Latitude', 'number'),
        field('task.location.lon', 'Longitude', 'number'),
        ...terms,
      ],
    },
    {
      type: 'task-changed',
      title: 'Job changed',
      icon: SquarePen,
      fields: [
        field('task.id', 'Job', tasks),
        optional('task.duration', 'Takes', 'length'),
        ...window,
        optional('task.latestEnd', 'Latest end', 'time'),
        ...due,
        priority,
        optional('task.setup', 'Setup', 'length'),
        optional('task.urgent', 'Now urgent', 'flag'),
      ],
    },
    {
      type: 'task-changed',
      title: 'Tie jobs together',
      icon: Link2,
      fields: [
        field('task.id', 'Job', tasks),
        otherJob('task.with', 'At the same time as'),
        otherJob('task.after', 'Not before the end of'),
        otherJob('task.delivers', 'Needs what is collected at'),
      ],
    },
    ...everyday([field('task', 'Job', tasks)]),
  ],
};
