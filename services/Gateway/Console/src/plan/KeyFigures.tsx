import type { Figures, SolveStatus } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { gap, number, shortNumber, signed, title } from '../ui/words';

const explanations: Record<string, string> = {
  money: 'Repairs, visits and downtime.',
  penalties: 'Points for early and late work. They steer the plan, and nobody pays them.',
};

export function KeyFigures({
  figures,
  before,
  bounds,
  status,
}: {
  figures: Figures;
  before?: Figures;
  bounds: Figures;
  status: SolveStatus;
}) {
  const { schedule, profile, clock, money, isWorker } = useOpenSchedule();
  const { objectives } = schedule;
  const known = objectives.map(({ name }) => name);

  // The database keeps no order of fields, so the bounded objective is put first, and then the
  // others.
  const names = [
    ...new Set([
      ...known.filter((name) => name in bounds),
      ...known,
      ...Object.keys(figures).sort(),
    ]),
  ].filter((name) => name in figures);

  // Where money is told apart, it comes first, and the sums that mix it with penalties show only if
  // they were asked for.
  const isMixed = (name: string) =>
    ['totalCost', 'cost'].includes(name) && !schedule.settings.options.objectives?.includes(name);
  const shown =
    'money' in figures
      ? [...new Set(['money', 'penalties', ...names])].filter((name) => !isMixed(name))
      : names;
  if (isWorker) return null;
  const bounded = names.find((name) => name in bounds);
  const bound = bounded === undefined ? undefined : bounds[bounded];
  const isProved = status === 'optimal';
  return (
    <dl className="figures" aria-label="Key figures">
      {shown.map((name) => {
        const value = figures[name] ?? 0;
        const added = value - (before?.[name] ?? value);
        const objective = objectives.find((it) => it.name === name);
        const unit = profile.units[name.split(':')[0] ?? ''];
        const isClockTime = unit === 'time' && clock.unit === 'minute';
        const writeSize = isClockTime ? (size: number) => clock.describeLength(size) : shortNumber;
        const write = unit === 'money' ? money : writeSize;
        const verdict = added > 0 === objective?.isMaximised ? 'good' : 'bad';
        return (
          <div key={name} title={explanations[name]}>
            <dt>{title(name)}</dt>
            <dd title={number(value)}>
              <b>{write(value)}</b>
              {unit && unit !== 'money' && !isClockTime && (
                <span className="muted">{unit === 'time' ? `${clock.unit}s` : unit}</span>
              )}
              {Math.abs(added) >= 0.005 && (
                <span className={`delta ${objective ? verdict : 'muted'}`}>
                  {signed(added, write)}
                </span>
              )}
            </dd>
          </div>
        );
      })}
      <div title="No plan can be better than the bound.">
        <dt>Gap to bound</dt>
        <dd>
          {isProved && (
            <>
              <b className="good">0%</b>
              <span className="muted">proved best</span>
            </>
          )}
          {!isProved && bounded !== undefined && bound !== undefined && (
            <>
              <b>{gap(figures[bounded] ?? 0, bound)}</b>
              <span className="muted">
                bound{' '}
                {profile.units[bounded] === 'time'
                  ? clock.describeLength(bound)
                  : shortNumber(bound)}
              </span>
            </>
          )}
          {!isProved && bound === undefined && (
            <>
              <b className="muted">–</b>
              <span className="muted">none proved</span>
            </>
          )}
        </dd>
      </div>
    </dl>
  );
}
