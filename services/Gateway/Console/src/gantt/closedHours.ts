import type { Schedule } from '../api/schedules';
import type { Clock } from '../time/clock';
import type { Span } from '../time/ticks';

type Resource = Schedule['resources'][number];

const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const roundTheClock = [{ days: weekdays, from: '00:00', to: '24:00' }];

/** Over a longer plan a night is narrower than a pixel. */
const mostDays = 400;

const minuteOf = (time: string) => 60 * Number(time.slice(0, 2)) + Number(time.slice(3));

/** The shifts that begin on each day of a span, as the service lays them out. */
function shiftsIn({ shifts, holidays = [] }: Resource, clock: Clock, [from, to]: Span) {
  const daysOff = new Set(holidays.map((time) => clock.moment(time).toISODate()));
  const open: Span[] = [];
  // A night shift of the day before may still be running.
  let day = clock.moment(from).startOf('day').minus({ days: 1 });
  for (; clock.timeOf(day) < to; day = day.plus({ days: 1 })) {
    if (daysOff.has(day.toISODate())) continue;
    const at = (minutes: number) =>
      clock.timeOf(
        day
          .plus({ days: Math.floor(minutes / 1440) })
          .set({ hour: Math.floor(minutes / 60) % 24, minute: minutes % 60 }),
      );
    for (const shift of shifts ?? roundTheClock) {
      if (!shift.days.includes(weekdays[day.weekday - 1] ?? '')) continue;
      const begins = minuteOf(shift.from);
      const ends = minuteOf(shift.to);
      open.push([at(begins), at(ends > begins ? ends : ends + 1440)]);
    }
  }
  return open;
}

function gapsBetween(open: Span[], [from, to]: Span) {
  const gaps: Span[] = [];
  let closedFrom = from;
  for (const [opens, closes] of open.toSorted((a, b) => a[0] - b[0])) {
    if (opens >= to) break;
    if (opens > closedFrom) gaps.push([closedFrom, opens]);
    closedFrom = Math.max(closedFrom, closes);
  }
  if (closedFrom < to) gaps.push([closedFrom, to]);
  return gaps;
}

/** By id: when each resource with shifts or holidays does not work, within a span. */
export function closedHours(resources: Resource[], clock: Clock, span: Span) {
  const closed = new Map<string, Span[]>();
  const days = ((span[1] - span[0]) * clock.msPerPeriod) / 86_400_000;
  if (!clock.calendar || days > mostDays) return closed;

  // Most resources share their shifts with others.
  const byPattern = new Map<string, Span[]>();
  for (const resource of resources.filter(({ shifts, holidays }) => shifts ?? holidays)) {
    const pattern = JSON.stringify([resource.shifts, resource.holidays]);
    const regular = byPattern.get(pattern) ?? shiftsIn(resource, clock, span);
    byPattern.set(pattern, regular);
    const overtime = (resource.overtime ?? []).map(({ from, to }): Span => [from, to]);
    closed.set(resource.id, gapsBetween([...regular, ...overtime], span));
  }
  return closed;
}
