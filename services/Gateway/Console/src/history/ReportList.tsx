import { Download } from 'lucide-react';
import { saveFile } from '../api/client';
import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import { getAll, useWork, type LogEntry, type Page, type Query } from '../api/work';
import { retractionOf } from '../reports/draft';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { toCsv } from '../ui/csv';
import { Failure, Loaded } from '../ui/states';
import { count } from '../ui/words';

const mostShown = 200;

interface ReportLineProps {
  report: Report;
  /** The report that it takes back, if it is a retraction. */
  mistake?: Report;
  actor: string;
  time: string;
  isRetracted?: boolean;
}

export function ReportLine({ report, mistake, actor, time, isRetracted }: ReportLineProps) {
  const { clock, describe, preview, mayPlan, mayReport } = useOpenSchedule();
  const { type, at = 0, note } = report;
  const words = describe(report, mistake);
  const mayUndo =
    !isRetracted && type !== 'retracted' && (type.endsWith('pinned') ? mayPlan : mayReport);
  return (
    <li>
      <div>
        {isRetracted ? <s>{words}</s> : <strong>{words}</strong>}
        <p>
          As of {clock.describe(clock.read(at))}
          {typeof note === 'string' && `: ${note}`}
        </p>
        <p className="muted" title={`Report ${report.id ?? ''}`}>
          {actor} · {stamp(time)}
        </p>
      </div>
      {mayUndo && (
        <button className="small" onClick={() => preview([retractionOf(report)], `Undo: ${words}`)}>
          Undo
        </button>
      )}
    </li>
  );
}

/** The reports of one person, one asset or some days, from the whole history. */
export function ReportList({ filter }: { filter: Query }) {
  const { schedule, profile, clock, describe } = useOpenSchedule();
  const reports = useWork<Page<LogEntry>>(schedule, 'reports', { ...filter, limit: mostShown });
  const save = useCommand(async () => {
    const entries = await getAll<LogEntry>(`/schedules/${schedule.id}/reports`, {
      ...filter,
      limit: 1000,
    });
    const rows = entries.map(({ at, asset, report, retracts, actor, time, id, isRetracted }) => {
      const when = clock.toMomentInput(at).replace('T', ' ');
      return [
        when,
        asset,
        describe(report, retracts),
        report.note as string | undefined,
        actor,
        time,
        id,
        isRetracted ? 'yes' : '',
      ];
    });
    saveFile(
      'reports.csv',
      toCsv([
        ['Happened', profile.assetNoun, 'What', 'Note', 'Reported by', 'Recorded', 'Id', 'Undone'],
        ...rows,
      ]),
    );
  });
  return (
    <Loaded query={reports}>
      {({ items, total }) => (
        <>
          {items.length > 0 && (
            <ol className="rows events" tabIndex={0} aria-label="Reports">
              {items.map(({ id, report, retracts, actor, time, isRetracted }) => (
                <ReportLine key={id} mistake={retracts} {...{ report, actor, time, isRetracted }} />
              ))}
            </ol>
          )}
          <Failure error={save.error} />
          <button
            className="more"
            disabled={total === 0 || save.isPending}
            onClick={() => save.mutate()}
          >
            {total > 0 && <Download />}{' '}
            {total === 0
              ? 'No report matches'
              : `Download ${total > mostShown ? 'all ' : ''}${count(total, 'report')} as CSV`}
          </button>
        </>
      )}
    </Loaded>
  );
}
