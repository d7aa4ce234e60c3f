import type { Calendar, JsonObject } from '../api/schedules';
import { profiles } from '../kinds';
import { Clock } from '../time/clock';

const msPerDay = 86_400_000;

/**
 * After how many periods a new schedule plans unconfirmed work again: as its document says, or as
 * suits its kind.
 */
export function confirmWithinOf(problem: JsonObject) {
  if (typeof problem.confirmWithin === 'number') return problem.confirmWithin;
  const usual = profiles[problem.kind as string]?.confirmWithin ?? { periods: 4 };
  if ('periods' in usual) return usual.periods;
  const clock = new Clock(problem.calendar as Calendar | undefined);
  return clock.calendar
    ? Math.ceil((usual.days * msPerDay) / clock.msPerPeriod)
    : usual.days * usual.periodsPerDay;
}
