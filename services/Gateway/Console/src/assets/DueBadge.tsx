import type { AgendaItem } from '../api/work';
import { useOpenSchedule } from '../schedule/context';
import { overdueBy } from '../today/jobs';

const soonDays = 14;

export function DueBadge({ item: { state, due, start } }: { item: AgendaItem }) {
  const { clock, schedule } = useOpenSchedule();
  const now = clock.present(schedule.situation.now);
  if (state === 'started') return <span className="badge info">Started</span>;
  if (due !== null && due < Math.floor(now)) {
    return <span className="badge bad">{overdueBy(due, now, clock)}</span>;
  }
  if (
    state === 'unconfirmed' ||
    (start !== undefined && clock.calendar && start < clock.startOfDay(now))
  ) {
    return <span className="badge warn">Not reported</span>;
  }
  if (due === Math.floor(now) && clock.unit === 'day') {
    return <span className="badge warn">Due today</span>;
  }
  if (due !== null && clock.hasWholeDays && due < clock.startOfDay(now, soonDays)) {
    return <span className="badge warn">Due soon</span>;
  }
  return start === undefined ? (
    <span className="badge">Not booked</span>
  ) : (
    <span className="badge good">Booked</span>
  );
}
