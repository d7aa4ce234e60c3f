import { Download } from 'lucide-react';
import { DateTime } from 'luxon';
import { useState } from 'react';
import { ApiError, download, get } from '../api/client';
import { schedulePath, useCommand } from '../api/queries';
import type { Schedule } from '../api/schedules';
import { useOpenSchedule } from '../schedule/context';
import { Failure } from '../ui/states';

const formats = { xlsx: 'Excel', csv: 'CSV', html: 'Printable' };

/**
 * Finds the revision that was in force at the end of a day, and downloads the one that is shown.
 */
export function RevisionTools({
  revision,
  onChange,
}: {
  revision: number;
  onChange: (revision: number) => void;
}) {
  const { id } = useOpenSchedule().schedule;
  const [day, setDay] = useState('');
  const find = useCommand(async (date: string) => {
    const asOf = DateTime.fromISO(date).endOf('day').toUTC().toISO() ?? '';
    const then = await get<Schedule>(`${schedulePath(id)}&asOf=${asOf}`).catch((error: unknown) => {
      if (error instanceof ApiError && error.status === 404) return undefined;
      throw error;
    });
    if (then?.revision === undefined) throw new Error('No plan had been published by then');
    return then.revision;
  });
  const save = useCommand((format: string) =>
    download(`/plans/${id}/export?format=${format}&revision=${revision}`),
  );
  function pick(date: string) {
    setDay(date);
    find.reset();
    // A year that is still being typed reads as 0002, 0020 and 0202.
    if (date >= '2000') find.mutate(date, { onSuccess: onChange });
  }
  return (
    <>
      <label>
        The plan on
        <input
          type="date"
          value={find.isSuccess && find.data !== revision ? '' : day}
          onChange={(event) => pick(event.target.value)}
        />
      </label>
      <div className="actions" role="group" aria-label="Download this revision">
        {Object.entries(formats).map(([format, text]) => (
          <button
            key={format}
            className="small"
            disabled={save.isPending}
            onClick={() => save.mutate(format)}
          >
            <Download /> {text}
          </button>
        ))}
      </div>
      <Failure error={find.error ?? save.error} />
    </>
  );
}
