import {
  Activity,
  CalendarOff,
  CirclePlus,
  Coins,
  LogIn,
  LogOut,
  SquarePen,
  Warehouse,
} from 'lucide-react';
import type { Json, JsonObject, Report, Units } from '../api/schedules';
import { distinct } from '../ui/words';
import { isRetired, recurs, type Service } from './fleetModel';
import { field, idsOf, optional } from './forms';
import type { FormField, Known, ReportForm } from './profile';
import { distanceOf } from './units';

export const vehicles = ({ problem, schedule }: Known) =>
  idsOf(problem?.vehicles?.filter((it) => !isRetired(it, schedule.situation.now)));
export const classes = ({ problem }: Known) =>
  distinct([...idsOf(problem?.classes), ...(problem?.vehicles?.map((it) => it.class) ?? [])]);
export const sites = ({ problem }: Known) =>
  distinct(problem?.vehicles?.map((it) => it.site) ?? []);
const workshops = ({ problem }: Known) => idsOf(problem?.workshops);

const services = ({ problem }: Known) =>
  distinct([
    ...(problem?.workshops?.flatMap((it) => Object.keys(it.repairs)) ?? []),
    ...(problem?.vehicles?.flatMap(
      (it) => it.components?.filter(({ fault }) => !fault).map(({ id }) => id) ?? [],
    ) ?? []),
  ]);

/** What a service is, without when it was last done on one vehicle. */
const terms = new Set([
  'id',
  'everyDays',
  'everyMonths',
  'everyKm',
  'everyHours',
  'anchor',
  'includes',
  'graceDays',
  'earlyDays',
  'lateDays',
  'lateFactor',
  'dueSpread',
  'life',
  'time',
  'hours',
  'cost',
  'repairs',
]);
const termsOf = (service: Service) =>
  Object.fromEntries<Json>(Object.entries(service).filter(([name]) => terms.has(name)));

const open = (given: FormField, suggestions: (known: Known) => string[]): FormField => ({
  ...given,
  suggestions,
});

function withServicesLike({ like, lastServiced, ...report }: Report, { problem }: Known): Report {
  const model = problem?.vehicles?.find(({ id }) => id === like);
  const components = model?.components
    ?.filter(recurs)
    .map((service) => ({ ...termsOf(service), lastRepair: lastServiced }));
  const vehicle = report.vehicle as JsonObject;
  return { ...report, vehicle: { ...vehicle, class: vehicle.class ?? model?.class, components } };
}

/**
 * A service that is on no price list takes its time and cost from the form, or else from a vehicle
 * that has it.
 */
function withRepairs(report: Report, { problem }: Known): Report {
  const task = report.task as JsonObject;
  const all = problem?.workshops ?? [];
  if (all.some(({ repairs }) => Object.hasOwn(repairs, task.id as string))) return report;
  const { time, hours, cost, ...rest } = task;
  if (time === undefined && hours === undefined) {
    const model = problem?.vehicles
      ?.flatMap((it) => it.components ?? [])
      .find(({ id }) => id === task.id);
    if (model) return { ...report, task: { ...task, repairs: termsOf(model).repairs } };
    throw new Error(
      'No workshop has this service on its price list, ' +
        'so give how long it takes and what it costs.',
    );
  }
  return {
    ...report,
    task: {
      ...rest,
      repairs: Object.fromEntries(all.map(({ id }) => [id, { time, hours, cost: cost ?? 0 }])),
    },
  };
}

function withWorkLike({ like, ...report }: Report, { problem }: Known): Report {
  const workshop = report.workshop as JsonObject;
  if (problem?.workshops?.some(({ id }) => id === workshop.id)) {
    throw new Error('There is a workshop of that name already.');
  }
  const repairs = problem?.workshops?.find(({ id }) => id === like)?.repairs;
  return { ...report, workshop: { ...workshop, repairs: repairs as JsonObject | undefined } };
}

const longestHoliday = 366;

/** A workshop's holidays are given whole, so the new days are added to those that each has. */
function withHolidays(
  { first, last = first, where, ...report }: Report,
  { problem, clock }: Known,
): Report[] {
  const dayOf = (told: unknown) => clock.read(told as string | number);
  const length = dayOf(last) - dayOf(first) + 1;
  if (length < 1 || length > longestHoliday) {
    throw new Error('The last day must be within a year after the first.');
  }
  const days = Array.from({ length }, (_, index) => dayOf(first) + index);
  return (problem?.workshops ?? [])
    .filter(({ id }) => where === undefined || id === where)
    .map(({ id, holidays = [] }) => ({
      ...report,
      workshop: { id, holidays: [...new Set([...holidays, ...days])].sort((a, b) => a - b) },
    }));
}

/** The forms that add to a fleet or change it, in its own units. */
export function setupForms(units: Units) {
  const distance = distanceOf(units);
  const isInHours = !units.hasWholePeriods;
  const price = (label: string) => (units.currency ? `${label}, ${units.currency}` : label);
  const takes = isInHours
    ? optional('task.hours', 'Takes, in hours', 'number')
    : optional('task.time', 'Takes', 'length');
  const work = [takes, optional('task.cost', price('Cost'), 'number')];
  const intervals = [
    optional('task.everyMonths', 'Every, in months', 'number'),
    optional(`task.${distance.every}`, `Every, in ${distance.unit}`, 'number'),
  ];
  const whereabouts = [
    open(optional('vehicle.class', 'Class', 'text'), classes),
    open(optional('vehicle.site', 'Site', 'text'), sites),
  ];
  const usage = optional(
    `vehicle.odometer.${distance.perDay}`,
    distance.unit === 'km' ? 'Km a day' : 'Miles a day',
    'number',
  );
  const workshop = [
    field('workshop.teams', isInHours ? 'Bays' : 'Teams', 'number'),
    optional('workshop.setupCost', price('Cost of each visit'), 'number'),
    ...(isInHours
      ? [
          optional('workshop.opens', 'Opens', 'timeOfDay'),
          optional('workshop.closes', 'Closes', 'timeOfDay'),
          optional('workshop.setupHours', 'Setup of each visit, in hours', 'number'),
        ]
      : [optional('workshop.setupTime', 'Setup of each visit', 'length')]),
    optional('workshop.workingDays', 'Working days', 'weekdays'),
  ];
  const form = (
    type: string,
    title: string,
    icon: ReportForm['icon'],
    fields: FormField[],
    finish?: ReportForm['finish'],
  ): ReportForm => ({ ...{ type, title, icon, fields, finish }, needsProblem: true });
  return {
    addService: form(
      'task-added',
      'New service',
      CirclePlus,
      [
        field('task.vehicle', 'Vehicle', vehicles),
        open(field('task.id', 'Service', 'text'), services),
        optional('task.due', 'Due', 'time', 'Or give an interval'),
        optional('task.lastRepair', 'Last done', 'time'),
        ...intervals,
        ...work.map((each) => ({ ...each, hint: 'Leave empty for the usual' })),
      ],
      withRepairs,
    ),
    changeService: form('task-changed', 'Service changed', SquarePen, [
      field('task.vehicle', 'Vehicle', vehicles),
      field('task.id', 'Service', services),
      optional('task.due', 'Due', 'time'),
      optional('task.lastRepair', 'Last done', 'time'),
      optional('task.partsReady', 'Parts ready', 'time'),
      optional('task.deadline', 'Deadline', 'time'),
      ...work,
    ]),
    predictFailure: form('task-changed', 'Failure predicted', Activity, [
      field('task.vehicle', 'Vehicle', vehicles),
      field('task.id', 'Service', services),
      field('task.due', 'Likeliest day', 'time'),
      field(
        'task.dueSpread',
        'Give or take, in days',
        'number',
        'The standard deviation. 0 makes it a plain due day again',
      ),
    ]),
    changeCosts: form('costs-changed', 'Costs changed', Coins, [
      optional('failureCost', price('Cost of a failure'), 'number', 'On top of its repair'),
      optional('downtimeCost', price('Cost of a day off the road'), 'number'),
    ]),
    addVehicle: form(
      'vehicle-added',
      'New vehicle',
      LogIn,
      [
        field('vehicle.id', 'Name', 'text'),
        { ...optional('like', 'Same services as', vehicles), blank: 'No other vehicle' },
        optional(`vehicle.odometer.${distance.reading}`, `Odometer, ${distance.unit}`, 'number'),
        usage,
        optional(
          'lastServiced',
          'Last serviced',
          'time',
          'If empty, months count from today, and distance from 0 in whole intervals',
        ),
        ...whereabouts,
      ],
      withServicesLike,
    ),
    changeVehicle: form('vehicle-changed', 'Vehicle changed', SquarePen, [
      field('vehicle.id', 'Vehicle', vehicles),
      usage,
      ...whereabouts,
    ]),
    retireVehicle: form('vehicle-retired', 'Vehicle retires', LogOut, [
      field('vehicle', 'Vehicle', vehicles),
    ]),
    changeWorkshop: form('workshop-changed', 'Workshop changed', Warehouse, [
      field('workshop.id', 'Workshop', workshops),
      ...workshop,
    ]),
    addWorkshop: form(
      'workshop-changed',
      'New workshop',
      CirclePlus,
      [
        field('workshop.id', 'Name', 'text'),
        field('like', 'Same price list as', workshops),
        ...workshop,
      ],
      withWorkLike,
    ),
    addHoliday: form(
      'workshop-changed',
      'Holiday',
      CalendarOff,
      [
        field('first', 'First day', 'time'),
        optional('last', 'Last day', 'time', 'Leave empty for one day'),
        { ...optional('where', 'Closed', workshops), blank: 'Every workshop' },
      ],
      withHolidays,
    ),
  };
}
