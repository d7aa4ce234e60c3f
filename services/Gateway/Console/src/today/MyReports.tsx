import { useCommand } from '../api/queries';
import { useWork, type LogEntry, type Page } from '../api/work';
import { retractionOf } from '../reports/draft';
import { useDesk } from '../schedule/desk';
import { stamp } from '../time/clock';
import { Card, Confirm } from '../ui/parts';
import { Failure } from '../ui/states';

const mostShown = 5;

/** The caller's own latest reports, each of which can be taken back. */
export function MyReports() {
  const { schedule, describe, send } = useDesk();
  const entries = useWork<Page<LogEntry>>(schedule, 'reports', { mine: true, limit: 4 * mostShown }, 'mine').data?.items ?? [];
  const standing = entries.filter(({ type, isRetracted }) => type !== 'retracted' && !isRetracted).slice(0, mostShown);
  const undo = useCommand(({ report }: LogEntry) => send([retractionOf(report)], `Undid: ${describe(report)}`));
  if (standing.length === 0) return null;
  return (
    <Card title="Your last reports" className="third">
      <Failure error={undo.error} />
      <ul className="rows jobs">
        {standing.map((entry) => (
          <li key={entry.id}>
            <div className="job">
              <p>{describe(entry.report)}</p>
              <p className="muted">{stamp(entry.time)}</p>
            </div>
            <Confirm
              verb="Undo"
              subject={`“${describe(entry.report)}”`}
              effect="The plan goes on as if it had never been reported. The history keeps both the report and its undoing."
              onConfirm={() => undo.mutate(entry)}
            />
          </li>
        ))}
      </ul>
    </Card>
  );
}
