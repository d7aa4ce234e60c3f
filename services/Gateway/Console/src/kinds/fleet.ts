import { CalendarCog, CirclePlus, Gauge, LogIn, LogOut, SquarePen, TrendingUp, Truck, Users } from 'lucide-react';
import { distinct } from '../ui/words';
import { breakdown, everyday, field, idsOf, optional, outage, span, tasks } from './forms';
import type { Known, Profile, ReportForm } from './profile';

const vehicles = ({ problem }: Known) => idsOf(problem?.vehicles);
const classes = ({ problem }: Known) =>
  distinct([...idsOf(problem?.classes), ...(problem?.vehicles?.map((it) => it.class) ?? [])]);
const sites = ({ problem }: Known) => distinct(problem?.vehicles?.map((it) => it.site) ?? []);
const repairs = ({ problem }: Known) => distinct(problem?.workshops?.flatMap((it) => Object.keys(it.repairs)) ?? []);

/** A component can fail long before it is due, when the plan has no task for it yet. */
function components(known: Known) {
  const { vehicles: all = [], classes: kinds = [] } = known.problem ?? {};
  const planned = tasks(known);
  const covered = new Set(planned.map((task) => task.replace(/#\d+$/, '')));
  const owned = all.flatMap((vehicle) =>
    [...(vehicle.components ?? []), ...(kinds.find(({ id }) => id === vehicle.class)?.services ?? [])].map(
      ({ id }) => `${vehicle.id}/${id}`,
    ),
  );
  return distinct([...planned, ...owned.filter((task) => !covered.has(task))]);
}

const service = [field('task.vehicle', 'Vehicle', vehicles), field('task.id', 'Service', repairs)];
const meters = [optional('km', 'Odometer, km', 'number'), optional('hours', 'Engine hours', 'number')];

const own: ReportForm[] = [
  breakdown('What failed', components),
  {
    type: 'demand-added',
    title: 'New demand',
    icon: TrendingUp,
    fields: [
      field('demand.id', 'Name', 'text'),
      field('demand.vehicles', 'Vehicles needed', 'number'),
      ...span,
      optional('demand.class', 'Of class', classes),
      optional('demand.site', 'At site', sites),
    ],
  },
  outage('Workshop or team down', 'Workshop or team'),
  { type: 'meter-read', title: 'Meter reading', icon: Gauge, fields: [field('vehicle', 'Vehicle', vehicles), ...meters] },
  {
    type: 'task-added',
    title: 'New service',
    icon: CirclePlus,
    fields: [...service, field('task.due', 'Due', 'time'), field('task.lastRepair', 'Last done', 'time')],
  },
  {
    type: 'task-changed',
    title: 'Service changed',
    icon: SquarePen,
    fields: [
      ...service,
      optional('task.due', 'Due', 'time'),
      optional('task.partsReady', 'Parts ready', 'time'),
      optional('task.deadline', 'Deadline', 'time'),
      optional('task.time', 'Takes', 'length'),
    ],
  },
  {
    type: 'demand-changed',
    title: 'Demand changed',
    icon: CalendarCog,
    fields: [
      field('demand.id', 'Demand', ({ problem }) => idsOf(problem?.demands)),
      optional('demand.vehicles', 'Vehicles needed', 'number'),
      ...span.map((each) => ({ ...each, isOptional: true })),
    ],
  },
  {
    type: 'vehicle-added',
    title: 'Vehicle joins',
    icon: LogIn,
    fields: [
      field('vehicle.id', 'Name', 'text'),
      optional('vehicle.class', 'Class', classes),
      optional('vehicle.site', 'Site', 'text'),
      optional('vehicle.odometer.reading', 'Odometer, km', 'number'),
      optional('vehicle.odometer.perDay', 'Km a day', 'number'),
    ],
  },
  { type: 'vehicle-retired', title: 'Vehicle retires', icon: LogOut, fields: [field('vehicle', 'Vehicle', vehicles)] },
  {
    type: 'workshop-changed',
    title: 'More or fewer teams',
    icon: Users,
    fields: [
      field('workshop.id', 'Workshop', ({ problem }) => idsOf(problem?.workshops)),
      field('workshop.teams', 'Teams', 'number'),
    ],
  },
];

export const fleet: Profile = {
  title: 'Fleet maintenance',
  summary: 'Book vehicles into workshops while enough stay on the road.',
  icon: Truck,
  lanes: [
    ['asset', 'Vehicles'],
    ['resource', 'Teams'],
  ],
  colourBy: (row) => row.resource?.replace(/\/\d+$/, '') ?? '',
  confirmWithin: { days: 10, periodsPerDay: 1 },
  units: { shortfall: 'vehicle-days', workload: 'days', onTime: '%' },
  takesExports: true,
  forms: [
    ...own.map((form) => ({ ...form, needsProblem: true })),
    ...everyday([field('task', 'Task', tasks)], { onCompletion: meters }),
  ],
};
