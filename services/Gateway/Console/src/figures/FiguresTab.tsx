import { Download } from 'lucide-react';
import { DateTime } from 'luxon';
import { useState, type ReactNode } from 'react';
import { saveFile } from '../api/client';
import type { Api } from '../api/types';
import { useWork } from '../api/work';
import { AssetLink } from '../assets/AssetLink';
import { useOpenSchedule } from '../schedule/context';
import { toCsv } from '../ui/csv';
import { Choice } from '../ui/fields';
import { Card, Paged, Segments } from '../ui/parts';
import { Loaded } from '../ui/states';
import { count, number } from '../ui/words';

type Tally = Api['Tally'];

type Line = Api['FiguresLine'];

type Figures = Api['FiguresView'];

interface Measure {
  name: 'tasks' | 'onTime' | 'downtime' | 'spend';
  label: string;
  write: (value: number) => string;
}

const monthName = (month: string) =>
  DateTime.fromISO(month, { locale: 'en-US' }).toFormat('LLL yyyy');

const written = ({ name, write }: Measure, tally: Tally) =>
  tally.tasks > 0 && tally[name] !== undefined ? write(tally[name]) : '–';

/** On-time share, downtime and spend, as planned and as they turned out. */
export function FiguresTab() {
  const { schedule, profile, clock, money } = useOpenSchedule();
  const [month, setMonth] = useState('');
  const [onPhone, setOnPhone] = useState<Measure['name']>('downtime');
  const figures = useWork<Figures>(schedule, 'figures', { month });
  const inHours = (periods: number) =>
    `${number(Math.round((periods * clock.msPerPeriod) / 360_000) / 10)} h`;
  const all: Measure[] = [
    { name: 'tasks', label: 'Tasks', write: number },
    { name: 'onTime', label: 'On time', write: (share) => `${number(Math.round(share))}%` },
    {
      name: 'downtime',
      label: profile.downtimeNoun ?? 'Downtime',
      write: clock.showsTimes ? inHours : (time) => clock.describeLength(time),
    },
    { name: 'spend', label: 'Spend', write: money },
  ];
  return (
    <Loaded query={figures}>
      {({ total, months, assets }) => {
        const measures = all.filter(
          ({ name }) => (total.planned[name] ?? total.actual[name]) !== undefined,
        );
        const shared = { measures, onPhone };
        const monthChoice = months.length > 0 && (
          <Choice
            label="Month"
            blank="All months"
            options={months.map(({ id }) => [id, monthName(id)])}
            value={month}
            onChange={setMonth}
          />
        );
        return (
          <>
            <div className="day-head">
              <div>
                <h2>{month ? monthName(month) : 'The whole schedule'}</h2>
                <p className="muted">
                  Actual is the work reported completed. Planned is that work as it was booked, and
                  all that is still booked.
                  {total.actual.costsAssumed > 0 &&
                    ' The planned cost stands in for ' +
                      count(total.actual.costsAssumed, 'task') +
                      ' whose real cost was not reported.'}
                </p>
              </div>
              {monthChoice}
            </div>
            <dl className="figures counts" aria-label="Totals">
              {measures.map((measure) => (
                <div key={measure.name}>
                  <dt>{measure.label}</dt>
                  <dd>
                    <b>{written(measure, total.actual)}</b>
                    <span className="muted">{written(measure, total.planned)} planned</span>
                  </dd>
                </div>
              ))}
            </dl>
            <div className="narrow-only">
              <Segments
                label="Figure"
                options={measures.map(({ name, label }) => [name, label])}
                value={onPhone}
                onChange={setOnPhone}
              />
            </div>
            {months.length > 0 && (
              <Lines noun="Month" lines={months} nameOf={monthName} {...shared} />
            )}
            <Lines
              noun={profile.assetNoun}
              lines={assets}
              nameOf={(id) => <AssetLink asset={id} />}
              {...shared}
            />
          </>
        );
      }}
    </Loaded>
  );
}

interface LinesProps {
  noun: string;
  lines: Line[];
  nameOf: (id: string) => ReactNode;
  measures: Measure[];
  /** The one measure that a phone has room for. */
  onPhone: Measure['name'];
}

function Lines({ noun, lines, nameOf, measures, onPhone }: LinesProps) {
  const { clock } = useOpenSchedule();
  const title = `By ${noun.toLowerCase()}`;
  const shownOn = ({ name }: Measure) => (name === onPhone ? '' : 'wide-only');
  function save() {
    const units: Record<string, string> = { onTime: ' (%)', downtime: ` (${clock.unit}s)` };
    const headers = measures.flatMap(({ name, label }) =>
      ['planned', 'actual'].map((side) => `${label}, ${side}${units[name] ?? ''}`),
    );
    const rows = lines.map(({ id, planned, actual }) => [
      id,
      ...measures.flatMap(({ name }) => [planned[name], actual[name]]),
    ]);
    saveFile(`figures-by-${noun.toLowerCase()}.csv`, toCsv([[noun, ...headers], ...rows]));
  }
  const download = (
    <button className="small" aria-label={`CSV ${title.toLowerCase()}`} onClick={save}>
      <Download /> CSV
    </button>
  );
  return (
    <Card title={title} tools={download}>
      <Paged items={lines} size={30}>
        {(shown) => (
          <table className="figures-table paired">
            <thead>
              <tr>
                <th rowSpan={2}>{noun}</th>
                {measures.map((measure) => (
                  <th key={measure.name} colSpan={2} className={`first ${shownOn(measure)}`}>
                    {measure.label}
                  </th>
                ))}
              </tr>
              <tr>
                {measures.flatMap((measure) => [
                  <th key={`planned ${measure.name}`} className={`first ${shownOn(measure)}`}>
                    Planned
                  </th>,
                  <th key={measure.name} className={shownOn(measure)}>
                    Actual
                  </th>,
                ])}
              </tr>
            </thead>
            <tbody>
              {shown.map(({ id, planned, actual }) => (
                <tr key={id}>
                  <td>{nameOf(id)}</td>
                  {measures.flatMap((measure) => [
                    <td
                      key={`planned ${measure.name}`}
                      className={`first muted ${shownOn(measure)}`}
                    >
                      {written(measure, planned)}
                    </td>,
                    <td key={measure.name} className={shownOn(measure)}>
                      {written(measure, actual)}
                    </td>,
                  ])}
                </tr>
              ))}
            </tbody>
          </table>
        )}
      </Paged>
    </Card>
  );
}
