import { useCommand } from '../api/queries';
import { useWork, type LogEntry, type Page } from '../api/work';
import { retractionOf } from '../reports/draft';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { Card, Confirm } from '../ui/parts';
import { Failure } from '../ui/states';

const mostShown = 5;

/** The caller's own latest reports, each of which can be taken back. */
export function MyReports() {
  const { schedule, describe, send } = useOpenSchedule();
  const entries =
    useWork<Page<LogEntry>>(schedule, 'reports', { mine: true, limit: 4 * mostShown }, 'mine').data
      ?.items ?? [];
  const standing = entries
    .filter(({ type, isRetracted }) => type !== 'retracted' && !isRetracted)
    .slice(0, mostShown);

  // A fault goes by its reporter's words, and not by its number.
  const wordsOf = ({ report, asset, name }: LogEntry) =>
    describe(
      typeof report.task === 'string' && /\/fault-\d+$/.test(report.task) && asset && name
        ? { ...report, task: `${asset}/${name}` }
        : report,
    );
  const undo = useCommand((entry: LogEntry) =>
    send([retractionOf(entry.report)], `Undid: ${wordsOf(entry)}`),
  );
  if (standing.length === 0) return null;
  return (
    <Card title="Your last reports" className="third">
      <Failure error={undo.error} />
      <ul className="rows jobs">
        {standing.map((entry) => (
          <li key={entry.id}>
            <div className="job">
              <p>{wordsOf(entry)}</p>
              <p className="muted">{stamp(entry.time)}</p>
            </div>
            <Confirm
              verb="Undo"
              subject={`“${wordsOf(entry)}”`}
              effect={
                'The plan goes on as if it had never been reported. ' +
                'The history keeps both the report and its undoing.'
              }
              onConfirm={() => undo.mutate(entry)}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}
