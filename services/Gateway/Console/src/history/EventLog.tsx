import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { queryClient, queryOf, unchanging } from '../api/queries';
import type { Report, ScheduleEvent } from '../api/schedules';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { Loaded } from '../ui/states';
import { count, number, title } from '../ui/words';
import { ReportLine } from './ReportList';

const pageSize = 100;

/**
 * The newest pages of events, newest first. Pages start on round versions, so that only the last is
 * ever fetched again.
 */
async function readEvents(id: string, version: number, pages: number) {
  const lastPage = Math.floor((version - 1) / pageSize);
  const starts = Array.from(
    { length: Math.min(pages, lastPage + 1) },
    (_, back) => (lastPage - back) * pageSize,
  );
  const paths = starts.map(
    (after) =>
      `/schedules/${id}/events?brief=true&after=${after}` +
      `&limit=${Math.min(pageSize, version - after)}`,
  );
  const read = await Promise.all(
    paths.map((path) =>
      queryClient.query({ ...queryOf<{ events: ScheduleEvent[] }>(path), ...unchanging }),
    ),
  );
  return read.flatMap(({ events }) => events.toReversed());
}

/** What happened, and what more there is to say of it. */
function tell(event: Exclude<ScheduleEvent, { type: 'report-received' }>): [string, unknown?] {
  switch (event.type) {
    case 'schedule-opened':
      return ['Opened the schedule'];
    case 'schedule-changed': {
      const { name, archived, approval, clock } = event.data;
      const settings = [
        name && `Renamed to “${name}”`,
        approval && `Approval: ${approval}`,
        clock && `Clock: ${clock}`,
      ];
      const archiving = archived ? 'Archived the schedule' : 'Restored the schedule';
      const what = archived === undefined ? 'Changed the settings' : archiving;
      return [what, settings.filter(Boolean).join('; ')];
    }
    case 'export-applied':
      return [`Applied a newer export as ${count(event.data.reports, 'report')}`];
    case 'solve-requested':
      return [`Asked for a solve of up to ${number(event.data.seconds)} s`];
    case 'solve-completed':
      return [
        `Solved: ${event.data.status}, ${title(event.data.disposition).toLowerCase()}`,
        event.data.reasons.join('; '),
      ];
    case 'solve-failed':
      return ['The solve failed', event.data.reason];
    case 'solve-cancelled':
      return ['Cancelled the solve'];
    case 'plan-approved':
      return ['Approved a plan', event.data.note];
    case 'plan-rejected':
      return ['Rejected the proposal', event.data.note];
    case 'plan-published':
      return [
        `Published revision ${event.data.revision}`,
        event.data.revision > 1 && `${count(event.data.moved, 'task')} moved`,
      ];
  }
}

/** What the service does by itself to keep the plan going. */
const isRoutine = ({ type, actor }: ScheduleEvent) =>
  actor === 'replan' && ['solve-requested', 'solve-completed', 'report-received'].includes(type);

export function EventLog({
  showsAll,
  onShow,
}: {
  showsAll: boolean;
  onShow: (revision: number) => void;
}) {
  const { id, version } = useOpenSchedule().schedule;
  const [pages, setPages] = useState(2);
  const events = useQuery({
    queryKey: ['events', id, version, pages],
    queryFn: () => readEvents(id, version, pages),
    placeholderData: keepPreviousData,
    ...unchanging,
  });
  const reports =
    events.data?.flatMap((event) => (event.type === 'report-received' ? [event.data] : [])) ?? [];
  const byId = new Map<unknown, Report>(reports.map((report) => [report.id, report]));
  const retracted = new Set(
    reports.filter(({ type }) => type === 'retracted').map(({ report }) => report),
  );
  function line(event: ScheduleEvent) {
    const { actor, time } = event;
    if (event.type === 'report-received') {
      const report = event.data;
      const mistake = byId.get(report.report);
      return (
        <ReportLine
          key={event.version}
          {...{ report, mistake, actor, time }}
          isRetracted={retracted.has(report.id)}
        />
      );
    }
    const [what, more] = tell(event);
    return (
      <li key={event.version}>
        <div>
          {event.type === 'plan-published' ? (
            <button className="link" onClick={() => onShow(event.data.revision)}>
              {what}
            </button>
          ) : (
            <strong>{what}</strong>
          )}
          {typeof more === 'string' && <p>{more}</p>}
          <p className="muted">
            {actor} · {stamp(time)} · event {event.version}
          </p>
        </div>
      </li>
    );
  }
  return (
    <>
      <Loaded query={events}>
        {(all) => (
          <ol className="rows events" tabIndex={0} aria-label="Events">
            {all.filter((event) => showsAll || !isRoutine(event)).map(line)}
          </ol>
        )}
      </Loaded>
      {pages * pageSize < version && (
        <button className="more" onClick={() => setPages(pages + 2)}>
          Show earlier
        </button>
      )}
    </>
  );
}
