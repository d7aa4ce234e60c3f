import { CirclePlus, MapPinPlus, Route, SquarePen } from 'lucide-react';
import { everyday, field, idsOf, optional, outage, tasks } from './forms';
import type { Profile } from './profile';

const name = field('task.id', 'Job', 'text');
const window = [
  optional('task.window.0', 'Earliest start', 'time'),
  optional('task.window.1', 'Latest start', 'time', 'Give both or neither'),
];
const terms = [
  field('task.duration', 'Takes', 'length'),
  optional('task.skills', 'Skills', 'words', 'With commas between'),
  ...window,
  optional('task.urgent', 'Urgent', 'flag'),
];

export const routes: Profile = {
  title: 'Crew routes',
  summary: 'Send teams with the right skills round the day’s jobs.',
  icon: Route,
  assetNoun: 'Site',
  teamNoun: 'team',
  downtimeNoun: 'Time on site',
  lanes: [['resource', 'Teams']],
  colourBy: (row) => row.resource ?? '',
  leadIn: 'Driving and waiting',
  confirmWithin: { days: 1, periodsPerDay: 1440 },
  units: { distance: 'km', driving: 'time', overtime: 'time' },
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
        optional('task.urgent', 'Now urgent', 'flag'),
      ],
    },
    ...everyday([field('task', 'Job', tasks)]),
  ],
};
