import { useState } from 'react';
import { useOpenSchedule } from '../schedule/context';
import { Notice } from '../ui/states';

/** A phone's clock and a typed time may be this far apart. */
const slackMs = 5 * 60_000;

/**
 * Questions a report's time once if it is still to come, since such a report moves the whole
 * schedule on to then.
 */
export function useFutureCheck(typed = '') {
  const { clock, schedule } = useOpenSchedule();
  const [questioned, setQuestioned] = useState<string>();
  const time = clock.calendar && typed ? clock.read(typed) : -Infinity;
  const isFuture =
    time >
    Math.max(clock.realTime() ?? Infinity, schedule.situation.now) + slackMs / clock.msPerPeriod;
  return {
    /** Whether to send now. The first time that it says no, the question appears. */
    passes() {
      setQuestioned(typed);
      return !isFuture || questioned === typed;
    },
    question: isFuture && questioned === typed && (
      <Notice
        tone="warn"
        title={`${clock.describe(time)} is in the future. Is that the date you mean?`}
      >
        The schedule would take it that this time has come, and that the work planned before it is
        past.
      </Notice>
    ),
  };
}
