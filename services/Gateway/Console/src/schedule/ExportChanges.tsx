import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { post } from '../api/client';
import { schedulePath, unchanging, useCommand } from '../api/queries';
import type { Json, Report } from '../api/schedules';
import type { Api, Retyped } from '../api/types';
import { Tick } from '../ui/fields';
import { Card, Paged } from '../ui/parts';
import { Failure, Loaded, Notice } from '../ui/states';
import { count } from '../ui/words';
import { useOpenSchedule } from './context';

const clears = (value: Json): boolean =>
  value === null || (typeof value === 'object' && Object.values(value).some(clears));

/** It removes something, or replaces a list that may have been added to since. */
const isDestructive = ({ type, ...report }: Report) =>
  ['vehicle-retired', 'task-cancelled', 'workshop-changed'].includes(type) ||
  clears(report) ||
  (type === 'demand-changed' && (report.demand as { vehicles?: number }).vehicles === 0);

/** The reports that a version of the schedule's instance implies, of which any can be left out. */
export function ExportChanges({ version, onApplied }: { version?: number; onApplied: () => void }) {
  const { schedule, describe } = useOpenSchedule();
  const path = `/schedules/${schedule.id}/updates`;
  const [unticked, setUnticked] = useState<(string | undefined)[]>([]);
  const implied = useQuery({
    queryKey: [path, version],
    queryFn: ({ signal }) =>
      post<Retyped<Api['UpdateReceipt'], { reports: Report[] }>>(
        path,
        { version, preview: true },
        signal,
      ),
    ...unchanging,
    gcTime: 0,
  });

  // What was shown is what is applied, even if the schedule has moved on since.
  const ticked = implied.data?.reports.filter(({ id }) => !unticked.includes(id)) ?? [];
  const apply = useCommand(
    () => post(path, { version, reports: ticked }),
    schedulePath(schedule.id),
  );

  const list = (title: string, reports: Report[], size: number) =>
    reports.length > 0 && (
      <Card title={title} note={count(reports.length, 'change')}>
        <Paged items={reports} size={size}>
          {(shown) => (
            <ul className="rows notes">
              {shown.map((report) => (
                <li key={report.id}>
                  <Tick
                    label={describe(report)}
                    checked={!unticked.includes(report.id)}
                    onChange={(isOn) =>
                      setUnticked(
                        isOn ? unticked.filter((id) => id !== report.id) : [...unticked, report.id],
                      )
                    }
                  />
                </li>
              ))}
            </ul>
          )}
        </Paged>
      </Card>
    );
  return (
    <Loaded query={implied}>
      {({ reports }) => {
        const destructive = reports.filter(isDestructive);
        return (
          <>
            {reports.length === 0 && (
              <Notice tone="info" title="It says nothing that the schedule does not know" />
            )}
            {destructive.length > 0 && (
              <Notice tone="warn" title="This export removes or replaces things">
                That includes whatever was added here and is not in the files. Untick what should
                stay as it is.
              </Notice>
            )}
            {list('Removed or replaced', destructive, destructive.length)}
            {list(
              'Added or updated',
              reports.filter((report) => !isDestructive(report)),
              12,
            )}
            <Failure error={apply.error} />
            <footer className="actions">
              <span className="muted">
                {reports.length > 0 && `${ticked.length} of ${count(reports.length, 'change')}`}
              </span>
              <button
                className="primary"
                disabled={apply.isPending}
                onClick={() => apply.mutate(undefined, { onSuccess: onApplied })}
              >
                Apply
              </button>
            </footer>
          </>
        );
      }}
    </Loaded>
  );
}
