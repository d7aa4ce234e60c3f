import type { Json, JsonObject, Report, Units } from '../api/schedules';
import type { Profile } from '../kinds/profile';
import { distanceOf, moneyWriter } from '../kinds/units';
import type { Clock } from '../time/clock';
import { count, number, title } from '../ui/words';

const timeFields = new Set([
  'start',
  'from',
  'to',
  'until',
  'due',
  'lastRepair',
  'deadline',
  'partsReady',
  'earliest',
  'latest',
  'latestEnd',
]);
const subjects = ['task', 'demand', 'vehicle', 'workshop', 'ship', 'resource'];
const unspoken = new Set(['id', 'type', 'at', 'note', 'vehicle']);
const names: Record<string, string> = {
  resource: 'on',
  to: 'until',
  lastRepair: 'last done',
  replaced: 'new meter',
  series: 'for good',
  repairs: 'repair times and costs',
  components: 'services',
  life: 'a fitted life',
};
const headings: Record<string, string> = { pinned: 'Pin', unpinned: 'Unpin' };
const mostDates = 3;

const isObject = (value: Json): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Puts reports into one line each: "Breakdown: van-7/brakes (3 days)". */
export function reportDescriber(profile: Profile, clock: Clock, units: Units) {
  const distance = distanceOf(units);
  const money = moneyWriter(units.currency);
  const date = (time: string | number) => clock.describe(clock.read(time));
  const amounts: Record<string, (value: number) => string> = {
    duration: (periods) => clock.describeLength(periods),
    setup: (periods) => `setup ${clock.describeLength(periods)}`,
    cost: money,
    setupCost: (cost) => `${money(cost)} a visit`,
    km: distance.describe,
    miles: (miles) => `${number(miles)} miles`,
    hours: (hours) => count(hours, 'hour'),
    repairHours: (hours) => count(hours, 'hour'),
    teams: (teams) => count(teams, 'team'),
    everyDays: (days) => `every ${count(days, 'day')}`,
    everyMonths: (months) => `every ${count(months, 'month')}`,
    everyHours: (hours) => `every ${count(hours, 'engine hour')}`,
    everyMiles: (miles) => `every ${number(miles)} miles`,
    everyKm: (km) => `every ${distance.describe(km)}`,
    dueKm: (km) => `due at ${distance.describe(km)}`,
    lastKm: (km) => `last done at ${distance.describe(km)}`,
  };

  function detail(key: string, value: Json): string | undefined {
    const words = names[key] ?? title(key).toLowerCase();
    if (value === undefined || unspoken.has(key) || (key === 'pass' && !value)) return undefined;
    if (key === 'drivable') return value ? 'can be driven' : 'cannot be driven';
    if (key === 'description' && typeof value === 'string') return `“${value}”`;
    if (value === null) return `no ${words}`;
    if (typeof value === 'boolean') return value ? words : undefined;
    if (key === 'holidays' && Array.isArray(value)) {
      const days = value as (string | number)[];
      return days.length > 0 && days.length <= mostDates
        ? days.map(date).join(', ')
        : `now ${count(days.length, 'day')}`;
    }
    if (key === 'workingDays' && Array.isArray(value)) {
      return `works ${(value as string[]).map(title).join(', ')}`;
    }
    if (typeof value === 'object') return words;
    if (timeFields.has(key)) return `${words} ${date(value)}`;
    return typeof value === 'number'
      ? (amounts[key]?.(value) ?? `${words} ${number(value)}`)
      : `${words} ${value}`;
  }

  /** `mistake` is the report that a retraction takes back. */
  return function describe(report: Report, mistake?: Report): string {
    if (report.type === 'retracted') {
      return mistake ? `Undid: ${describe(mistake)}` : 'Undid an earlier report';
    }
    const field = subjects.find((name) => report[name] !== undefined) ?? '';
    const subject = report[field];
    const name = isObject(subject)
      ? [subject.vehicle, subject.id].filter((part) => typeof part === 'string').join('/')
      : subject;
    const details = Object.entries({
      description: undefined,
      ...report,
      [field]: undefined,
      ...(isObject(subject) ? subject : {}),
    })
      .map(([key, value]) => detail(key, value))
      .filter(Boolean);
    const heading =
      headings[report.type] ??
      profile.headingOf?.(report) ??
      profile.forms.find(({ type }) => type === report.type)?.title ??
      title(report.type);
    const about =
      typeof name === 'string' && name
        ? `${report.type in headings ? '' : ':'} ${profile.plain?.(name) ?? name}`
        : '';
    return `${heading}${about}${details.length ? ` (${details.join(', ')})` : ''}`;
  };
}
