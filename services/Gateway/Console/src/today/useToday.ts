import { useEffect, useState } from 'react';
import { useOpenSchedule } from '../schedule/context';

const tickMs = 60_000;

/**
 * Today by the real clock, in periods. Until the plan begins, the plan's own now stands in for it.
 */
export function useToday() {
  const { clock, schedule } = useOpenSchedule();
  const [, setTicks] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setTicks((ticks) => ticks + 1), tickMs);
    return () => clearInterval(timer);
  }, []);
  const now = clock.present(schedule.situation.now);
  const start = clock.startOfDay(now);
  const end = clock.startOfDay(now, 1);
  const weekEnd = clock.startOfDay(now, 8);
  return {
    now,
    start,
    end,
    weekEnd,
    isBeforePlan: (clock.realTime() ?? 0) < 0,
    /** Work that is due before this is overdue. */
    overdueBefore: Math.floor(now),
  };
}
