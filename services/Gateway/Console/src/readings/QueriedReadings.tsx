import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import type { Vehicle } from '../kinds/fleetModel';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule } from '../schedule/context';
import { Card } from '../ui/parts';
import { Failure } from '../ui/states';
import { number } from '../ui/words';

/** Readings that run backwards or too fast, and date nothing until someone settles them. */
export function QueriedReadings({ vehicles }: { vehicles: Vehicle[] }) {
  const { schedule, clock, send } = useOpenSchedule();
  const settle = useCommand((report: Report) => send([report]));
  const distance = distanceOf(schedule.units);
  const queries = vehicles.flatMap(({ id, odometer, hourMeter }) =>
    [
      { field: 'km', meter: odometer, write: distance.describe },
      { field: 'hours', meter: hourMeter, write: (hours: number) => `${number(hours)} hours` },
    ].flatMap(({ field, meter, write }) =>
      meter?.queried ? [{ id, field, write, meter, odd: meter.queried }] : [],
    ),
  );
  if (queries.length === 0) return null;
  return (
    <Card title="Queried readings" note="Not used until settled. Or enter the right one below">
      <Failure error={settle.error} />
      <ul className="rows jobs">
        {queries.map(({ id, field, write, meter, odd }) => {
          const report = { type: 'meter-read', vehicle: id, at: odd.at, [field]: odd.reading };
          const answers: [string, Report][] = [
            ['It is right', { ...report, confirmed: true }],
            ['New meter', { ...report, replaced: true }],
            ['It is wrong', { ...report, at: meter.at, [field]: meter.reading, confirmed: true }],
          ];
          return (
            <li key={`${id} ${field}`}>
              <div className="job">
                <p>
                  <strong>{id}</strong> {write(odd.reading)} on {clock.describe(odd.at)}
                </p>
                <p className="muted">
                  After {write(meter.reading)} on {clock.describe(meter.at)}
                </p>
              </div>
              <div className="actions">
                {answers.map(([text, answer]) => (
                  <button
                    key={text}
                    aria-label={`${text}: ${id}`}
                    disabled={settle.isPending}
                    onClick={() => settle.mutate(answer)}
                  >
                    {text}
                  </button>
                ))}
              </div>
            </li>
          );
        })}
      </ul>
    </Card>
  );
}
