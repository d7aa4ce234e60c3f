import type { Row } from '../api/plans';
import { stateOf } from '../gantt/states';
import { useOpenSchedule } from '../schedule/context';
import { Dialog, Table } from '../ui/parts';
import { capital } from '../ui/words';
import { dayName, timeOfDay, type TeamDay } from './week';

/** One team's stops of one day, in order. */
export function DaySheet({
  teamDay: { team, day, rows },
  onClose,
}: {
  teamDay: TeamDay;
  onClose: () => void;
}) {
  const { schedule, profile, clock } = useOpenSchedule();

  // The id of a break or a reload opens with its team's.
  function nameOf({ task, asset, label }: Row) {
    if (asset) return [task, label].filter(Boolean).join(': ');
    const own = task.slice(team.length + 1);
    return label ?? capital(profile.plain?.(own) ?? own).replaceAll('/', ' ');
  }
  const remarksOn = (row: Row) => [
    stateOf(row),
    ...schedule.alerts.filter(({ task }) => task === row.task).map(({ message }) => message),
  ];
  return (
    <Dialog title={`${team}, ${dayName(clock, day)}`} onClose={onClose} isWide>
      <Table columns={['Job', 'Site', 'Sets off', 'On site', 'Remarks']}>
        {rows.map((row, index) => (
          <tr key={index}>
            <td>{nameOf(row)}</td>
            <td>{row.asset}</td>
            <td>{row.depart !== undefined && timeOfDay(clock, row.depart)}</td>
            <td>
              {timeOfDay(clock, row.start)} – {timeOfDay(clock, row.end)}
            </td>
            <td>{remarksOn(row).filter(Boolean).join(' · ')}</td>
          </tr>
        ))}
      </Table>
    </Dialog>
  );
}
