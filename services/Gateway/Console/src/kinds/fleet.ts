import { Truck } from 'lucide-react';
import type { JsonObject, Report, Units } from '../api/schedules';
import { reportForms, withoutOccurrence } from './fleetReports';
import { setupForms } from './fleetSetup';
import type { Profile } from './profile';

function formsOf(units: Units) {
  const { own, shared } = reportForms(units);
  const isOfWork = ({ isEveryday }: { isEveryday?: boolean }) => isEveryday === true;
  const { fault, failure, ...others } = own;
  return [
    fault,
    failure,
    ...shared.filter(isOfWork),
    ...Object.values(others),
    ...Object.values(setupForms(units)),
    ...shared.filter((form) => !isOfWork(form)),
  ];
}

function headingOf({ type, task, workshop }: Report) {
  if (type === 'breakdown') return task === undefined ? 'Fault' : 'Breakdown';
  if (type !== 'workshop-changed') return undefined;
  const changed = Object.keys(workshop as JsonObject).filter((name) => name !== 'id');
  return changed.every((name) => name === 'holidays' || name === 'closures')
    ? 'Holidays changed'
    : 'Workshop changed';
}

const inHours: Partial<Profile> = {
  teamNoun: 'bay',
  lanes: [
    ['asset', 'Vehicles'],
    ['resource', 'Bays'],
  ],
};

export const fleet: Profile = {
  title: 'Fleet maintenance',
  summary: 'Book vehicles into workshops while enough stay on the road.',
  icon: Truck,
  assetNoun: 'Vehicle',
  teamNoun: 'team',
  lanes: [
    ['asset', 'Vehicles'],
    ['resource', 'Teams'],
  ],
  colourBy: (row) => row.resource?.replace(/\/\d+$/, '') ?? '',
  units: {
    shortfall: 'vehicle-days',
    workload: 'days',
    failures: 'expected',
    onTime: '%',
    money: 'money',
    penalties: 'points',
  },
  takesExports: true,
  hasMeters: true,
  confirmWithin: { days: 10, periodsPerDay: 1 },
  forms: [],
  inUnits: (units) => ({ forms: formsOf(units), ...(!units.hasWholePeriods && inHours) }),
  headingOf,
  plain: withoutOccurrence,
};
