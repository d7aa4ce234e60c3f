import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { queryClient, queryOf, settled } from '../api/queries';
import type { ScheduleEvent } from '../api/schedules';
import { describeReport } from '../reports/describe';
import { useDesk, type Desk } from '../schedule/desk';
import { stamp } from '../time/clock';
import { Tick } from '../ui/fields';
import { Card } from '../ui/parts';
import { Loaded } from '../ui/states';
import { count, number, title } from '../ui/words';

const pageSize = 100;

/** The newest pages of events, newest first. Pages start on round versions, so that only the last is ever fetched again. */
async function readEvents(id: string, version: number, pages: number) {
  const lastPage = Math.floor((version - 1) / pageSize);
  const starts = Array.from({ length: Math.min(pages, lastPage + 1) }, (_, back) => (lastPage - back) * pageSize);
  const paths = starts.map(
    (after) => `/schedules/${id}/events?brief=true&after=${after}&limit=${Math.min(pageSize, version - after)}`,
  );
  const read = await Promise.all(
    paths.map((path) => queryClient.query({ ...queryOf<{ events: ScheduleEvent[] }>(path), ...settled })),
  );
  return read.flatMap(({ events }) => events.toReversed());
}

/** What happened, and what more there is to say of it. */
function tell(event: ScheduleEvent, { profile, clock }: Desk): [string, unknown?] {
  switch (event.type) {
    case 'schedule-opened':
      return ['Opened the schedule'];
    case 'report-received': {
      const { at = 0, note } = event.data;
      return [
        describeReport(event.data, profile, clock),
        `As of ${clock.describe(clock.read(at))}${typeof note === 'string' ? `: ${note}` : ''}`,
      ];
    }
    case 'export-applied':
      return [`Applied a newer export as ${count(event.data.reports, 'report')}`];
    case 'solve-requested':
      return [`Asked for a solve of up to ${number(event.data.seconds)} s`];
    case 'solve-completed':
      return [`Solved: ${event.data.status}, ${title(event.data.disposition).toLowerCase()}`, event.data.reasons.join('; ')];
    case 'solve-failed':
      return ['The solve failed', event.data.reason];
    case 'solve-cancelled':
      return ['Cancelled the solve'];
    case 'plan-approved':
      return ['Approved a plan', event.data.note];
    case 'plan-rejected':
      return ['Rejected the proposal', event.data.note];
    case 'plan-published':
      return [`Published revision ${event.data.revision}`, event.data.revision > 1 && `${count(event.data.moved, 'task')} moved`];
  }
}

const isRoutine = ({ type, actor }: ScheduleEvent) => actor === 'replan' && ['solve-requested', 'solve-completed'].includes(type);

export function EventLog({ onShow }: { onShow: (revision: number) => void }) {
  const desk = useDesk();
  const { id, version } = desk.schedule;
  const [pages, setPages] = useState(2);
  const [showsAll, setShowsAll] = useState(false);
  const events = useQuery({
    queryKey: ['events', id, version, pages],
    queryFn: () => readEvents(id, version, pages),
    placeholderData: keepPreviousData,
    ...settled,
  });
  const retracted = new Set(
    events.data?.map((event) => event.type === 'report-received' && event.data.type === 'retracted' && event.data.report),
  );
  return (
    <Card title="Who did what" tools={<Tick label="Every event" checked={showsAll} onChange={setShowsAll} />}>
      <Loaded query={events}>
        {(all) => (
          <ol className="rows events">
            {all
              .filter((event) => showsAll || !isRoutine(event))
              .map((event) => {
                const [what, more] = tell(event, desk);
                const report = event.type === 'report-received' ? event.data : undefined;
                const isRetracted = report !== undefined && retracted.has(report.id);
                const mayRetract =
                  report &&
                  !isRetracted &&
                  report.type !== 'retracted' &&
                  (report.type.endsWith('pinned') ? desk.mayPlan : desk.mayReport);
                return (
                  <li key={event.version}>
                    <div>
                      {event.type === 'plan-published' ? (
                        <button className="link" onClick={() => onShow(event.data.revision)}>
                          {what}
                        </button>
                      ) : isRetracted ? (
                        <s>{what}</s>
                      ) : (
                        <strong>{what}</strong>
                      )}
                      {typeof more === 'string' && <p>{more}</p>}
                      <p className="muted">
                        {event.actor} · {stamp(event.time)} · {report?.id ?? `event ${event.version}`}
                      </p>
                    </div>
                    {/* With the mistake's own time, a retraction does not keep a mistyped date as now. */}
                    {mayRetract && (
                      <button
                        className="small"
                        onClick={() => desk.preview([{ type: 'retracted', at: report.at, report: report.id }])}
                      >
                        Retract
                      </button>
                    )}
                  </li>
                );
              })}
          </ol>
        )}
      </Loaded>
      {pages * pageSize < version && (
        <button className="more" onClick={() => setPages(pages + 2)}>
          Show earlier
        </button>
      )}
    </Card>
  );
}
