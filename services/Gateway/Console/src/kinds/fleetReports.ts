import { CalendarClock, CalendarCog, Gauge, TrendingUp, TriangleAlert } from 'lucide-react';
import type { Units } from '../api/schedules';
import { distinct } from '../ui/words';
import { classes, sites, vehicles } from './fleetSetup';
import { breakdown, everyday, field, idsOf, optional, outage, span, tasks } from './forms';
import type { Known, ReportForm } from './profile';
import { distanceOf, meterLabel } from './units';

export const withoutOccurrence = (text: string) => text.replace(/(?<=\S)#\d+(?![\w/])/g, '');

/** A report that names a service means its next open occurrence. */
const nextTasks = (known: Known) => distinct(tasks(known).map(withoutOccurrence));

/** A component can fail long before it is due, when the plan has no task for it yet. */
const components = ({ problem }: Known) =>
  distinct(
    problem?.vehicles?.flatMap(({ id, components: own = [] }) =>
      own.filter(({ fault }) => !fault).map((it) => `${id}/${it.id}`),
    ) ?? [],
  );

/** The forms for what happens to a fleet, in its own units. */
export function reportForms(units: Units) {
  const { unit } = distanceOf(units);
  const price = (label: string) => (units.currency ? `${label}, ${units.currency}` : label);
  const meters = [
    optional(unit, meterLabel[unit], 'number'),
    optional('hours', meterLabel.hours, 'number'),
    optional('replaced', 'The meter is a new one', 'flag'),
  ];
  const repair = (hint: string) => [
    units.hasWholePeriods
      ? optional('duration', 'Repair takes', 'length', hint)
      : optional('repairHours', 'Repair takes, in hours', 'number', hint),
    optional('cost', price('Expected cost'), 'number'),
  ];
  const failure = breakdown('What failed', components);
  const own = {
    fault: {
      type: 'breakdown',
      title: 'Fault',
      icon: TriangleAlert,
      isEveryday: true,
      fields: [
        field('vehicle', 'Vehicle', vehicles),
        field('description', 'What is wrong', 'text', 'In your own words'),
        ...repair('Leave empty if not known yet'),
        optional('drivable', 'It can still be driven', 'flag'),
      ],
    },
    failure: {
      ...failure,
      fields: [
        field('task', 'What failed', components),
        ...repair('Leave empty for the usual time'),
      ],
    },
    reading: {
      type: 'meter-read',
      title: 'Meter reading',
      icon: Gauge,
      isEveryday: true,
      fields: [field('vehicle', 'Vehicle', vehicles), ...meters],
    },
    postponement: {
      type: 'task-postponed',
      title: 'Work postponed',
      icon: CalendarClock,
      fields: [field('task', 'Task', nextTasks), field('until', 'Not before', 'time')],
    },
    outage: outage('Workshop or team down', 'Workshop or team'),
    addDemand: {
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
    changeDemand: {
      type: 'demand-changed',
      title: 'Demand changed',
      icon: CalendarCog,
      fields: [
        field('demand.id', 'Demand', ({ problem }) => idsOf(problem?.demands)),
        optional('demand.vehicles', 'Vehicles needed', 'number'),
        ...span.map((each) => ({ ...each, isOptional: true })),
      ],
    },
  } satisfies Record<string, ReportForm>;
  for (const form of Object.values<ReportForm>(own)) form.needsProblem = true;

  // Any occurrence can be pinned, but only the next can be worked on.
  const onCompletion = [optional('cost', price('Real cost'), 'number'), ...meters];
  const ofAny = everyday([field('task', 'Task', tasks)]);
  const shared = everyday([field('task', 'Task', nextTasks)], { onCompletion }).map(
    (form, index) => {
      if (form.type === 'task-cancelled') {
        return {
          ...form,
          fields: [...form.fields, optional('series', 'Drop the service for good', 'flag')],
        };
      }
      return form.type === 'pinned' ? (ofAny[index] ?? form) : form;
    },
  );
  return { own, shared };
}
