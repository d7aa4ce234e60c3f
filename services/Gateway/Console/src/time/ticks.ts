import { ticks } from 'd3-array';
import { Duration, type DateTime } from 'luxon';
import { number } from '../ui/words';
import type { Clock } from './clock';

export type Span = readonly [from: number, to: number];

export interface Tick {
  at: number;
  label: string;
}

type Unit = 'minute' | 'hour' | 'day' | 'week' | 'month' | 'year';

/** How to mark a unit: its multiples, its label alone and under a heading, and the heading. */
const scales: {
  unit: Unit;
  every: number[];
  alone: string;
  label: string;
  heading?: [Unit, string];
}[] = [
  {
    unit: 'minute',
    every: [1, 5, 15, 30],
    alone: 'HH:mm',
    label: 'HH:mm',
    heading: ['day', 'ccc d LLL yyyy'],
  },
  {
    unit: 'hour',
    every: [1, 2, 3, 6, 12],
    alone: 'HH:mm',
    label: 'HH:mm',
    heading: ['day', 'ccc d LLL yyyy'],
  },
  { unit: 'day', every: [1], alone: 'd LLL', label: 'ccc d', heading: ['month', 'LLLL yyyy'] },
  { unit: 'week', every: [1], alone: 'd LLL', label: 'd', heading: ['month', 'LLLL yyyy'] },
  { unit: 'month', every: [1, 2, 3, 6], alone: 'LLL', label: 'LLL', heading: ['year', 'yyyy'] },
  { unit: 'year', every: [1, 2, 5, 10, 100, 1000], alone: 'yyyy', label: 'yyyy' },
];

const steps = scales.flatMap((scale) =>
  scale.every.map((every) => ({
    ...scale,
    every,
    ms: Duration.fromObject({ [scale.unit]: every }).toMillis(),
  })),
);

/** The starts of a unit, from the one at or before the span's start to the span's end. */
export function startsOf(clock: Clock, [from, to]: Span, unit: Unit, every = 1) {
  const found: { at: number; moment: DateTime }[] = [];
  const rounded = (moment: DateTime) => {
    const start = moment.startOf(unit);
    return every === 1 || unit === 'week'
      ? start
      : start.minus({ [unit]: (start.get(unit) - Number(unit === 'month')) % every });
  };
  for (let moment = rounded(clock.moment(from)); clock.timeOf(moment) <= to;) {
    found.push({ at: clock.timeOf(moment), moment });
    // Hours are stepped on the wall clock, so that marks stay round after the clocks change.
    const next = unit === 'hour' && every > 1 ? moment.set({ hour: moment.hour + every }) : moment;
    moment = next > moment ? next : moment.plus({ [unit]: every });
  }
  return found;
}

/**
 * At most about `count` marks on round dates, and the larger units that head them. Marks `alone`
 * have no headings.
 */
export function ticksOf(
  clock: Clock,
  span: Span,
  count: number,
  alone = false,
): { marks: Tick[]; headings: Tick[] } {
  const [from, to] = span;
  const least = Math.max(
    ((to - from) * clock.msPerPeriod) / count,
    clock.showsTimes ? 0 : clock.msPerPeriod,
  );
  const step = clock.calendar && steps.find(({ ms }) => ms >= least);
  if (!step) {
    return {
      marks: ticks(from, to, count * 0.7).map((at) => ({ at, label: number(at) })),
      headings: [],
    };
  }

  const formatOf = (moment: DateTime) => {
    if (!alone) return step.label;
    if (step.unit === 'month' && moment.month === 1) return 'yyyy';
    return step.unit === 'hour' && moment.hour === 0 ? 'd LLL' : step.alone;
  };
  const { heading } = step;
  return {
    marks: startsOf(clock, span, step.unit, step.every)
      .filter(({ at }) => at >= from)
      .map(({ at, moment }) => ({ at, label: moment.toFormat(formatOf(moment)) })),
    headings: heading
      ? startsOf(clock, span, heading[0]).map(({ at, moment }) => ({
          at,
          label: moment.toFormat(heading[1]),
        }))
      : [],
  };
}
