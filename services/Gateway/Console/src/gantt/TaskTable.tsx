import { useMemo } from 'react';
import { doneBy, type Row } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { Paged, Table } from '../ui/parts';
import type { Layout, Source } from './layout';
import { stateOf } from './states';

export function TaskTable({
  layout,
  filter,
  onSelect,
}: {
  layout: Layout;
  filter: Source['filter'];
  onSelect: (row: Row) => void;
}) {
  const { clock, plain } = useOpenSchedule();
  const rows = useMemo(
    () =>
      layout.lanes
        .flatMap((lane) =>
          lane.bars.flatMap((bar) =>
            bar.rows.filter((row) => filter?.(row, bar.isChanged) ?? true),
          ),
        )
        .sort((a, b) => a.start - b.start),
    [layout, filter],
  );
  const hasResources = rows.some((row) => row.resource);
  const hasStates = rows.some((row) => row.state);
  return (
    <div className="scrolls">
      <Paged items={rows} size={100}>
        {(shown) => (
          <Table
            columns={[
              'Task',
              'When',
              'Takes',
              ...(hasResources ? ['Done by'] : []),
              ...(hasStates ? ['State'] : []),
            ]}
          >
            {shown.map((row, index) => (
              <tr key={index}>
                <td>
                  <button className="link" onClick={() => onSelect(row)}>
                    {plain(row.task)}
                  </button>
                  {row.label && <span className="muted"> {row.label}</span>}
                </td>
                <td>{clock.describeSpan(row.start, row.end)}</td>
                <td>{clock.describeLength(row.end - row.start)}</td>
                {hasResources && <td>{doneBy(row)}</td>}
                {hasStates && <td>{stateOf(row)}</td>}
              </tr>
            ))}
          </Table>
        )}
      </Paged>
    </div>
  );
}
