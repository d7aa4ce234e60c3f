import type { LogEntry } from '../api/work';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule } from '../schedule/context';
import { Card, Paged, Table } from '../ui/parts';
import { number } from '../ui/words';

export function AssetHistory({ entries }: { entries: LogEntry[] }) {
  const { profile, money } = useOpenSchedule();
  const spent = entries.reduce((sum, { work }) => sum + (work?.actual.cost ?? 0), 0);
  const columns = [
    'What',
    'When',
    ...(profile.hasMeters ? ['Reading', 'Real cost'] : []),
    'Reported by',
  ];
  return (
    <Card
      title="History"
      note={
        entries.length === 0
          ? 'Nothing has been reported yet'
          : spent > 0 && `${money(spent)} in reported costs`
      }
    >
      <Paged items={entries} size={15}>
        {(shown) =>
          shown.length > 0 && (
            <Table columns={columns} className="listing">
              {shown.map((entry) => (
                <Entry key={entry.id} entry={entry} />
              ))}
            </Table>
          )
        }
      </Paged>
    </Card>
  );
}

function Entry({ entry: { type, name, at, actor, report, work } }: { entry: LogEntry }) {
  const { schedule, profile, clock, money, describe } = useOpenSchedule();
  const { km, miles, hours, note, replaced } = report;
  const readings = [
    typeof km === 'number' && distanceOf(schedule.units).describe(km),
    typeof miles === 'number' && `${number(miles)} miles`,
    typeof hours === 'number' && `${number(hours)} hours`,
  ];
  const headings: Record<string, string> = {
    completed: `${name ?? ''} done`,
    started: `${name ?? ''} started`,
    missed: `${name ?? ''} missed`,
    'meter-read': replaced ? 'New meter' : 'Reading',
  };
  const paid = work?.actual.cost;
  const planned = work?.planned?.cost;
  return (
    <tr>
      <td>
        {headings[type] ?? describe(report)}{' '}
        {work?.actual.isOnTime === false && <span className="badge warn">Late</span>}
        {typeof note === 'string' && <small> {note}</small>}
      </td>
      <td>{clock.describe(at)}</td>
      {profile.hasMeters && <td>{readings.filter(Boolean).join(', ')}</td>}
      {profile.hasMeters && (
        <td>
          {paid !== undefined && money(paid)}
          {!!planned && planned !== paid && <small> {money(planned)} planned</small>}
        </td>
      )}
      <td className="muted">{actor}</td>
    </tr>
  );
}
