import type { Alert, AlertType, Row } from '../api/plans';
import { Card, Paged } from '../ui/parts';
import type { Tone } from '../ui/states';
import { count } from '../ui/words';
import { alertText } from './alertText';
import { useOpenSchedule } from './context';

const types: Record<AlertType, [Tone, string]> = {
  'deadline-missed': ['bad', 'Deadline missed'],
  'deadline-at-risk': ['warn', 'Deadline at risk'],
  overdue: ['warn', 'Overdue'],
  unconfirmed: ['info', 'Unconfirmed'],
  query: ['warn', 'To look into'],
};

const shownAtFirst = 4;

/**
 * What needs someone's attention, the most urgent first. Unconfirmed work can be answered for on
 * the spot.
 */
export function Alerts({ alerts, rows }: { alerts: Alert[]; rows: Row[] }) {
  const context = useOpenSchedule();
  const { schedule, mayReport } = context;
  if (alerts.length === 0) return null;
  const rowOf = ({ task }: Alert) =>
    rows.find(
      (row) => row.task === task && (row.state === 'unconfirmed' || row.state === 'started'),
    );
  return (
    <Card title="Alerts" note={count(alerts.length, 'alert')}>
      <Paged key={schedule.id} items={alerts} size={shownAtFirst}>
        {(shown) => (
          <ul className="rows alerts">
            {shown.map((alert, index) => {
              const [tone, text] = types[alert.type];
              const row = mayReport && alert.type === 'unconfirmed' ? rowOf(alert) : undefined;
              return (
                <li key={index}>
                  <span className={`badge ${tone}`}>{text}</span>
                  <p>{alertText(alert, context)}</p>
                  {row && <Answers row={row} />}
                </li>
              );
            })}
          </ul>
        )}
      </Paged>
    </Card>
  );
}

function Answers({ row }: { row: Row }) {
  const { schedule, clock, compose } = useOpenSchedule();
  const subject = { task: row.task, pass: row.pass };

  // Work that is confirmed late was most likely done when it was planned, so the form proposes that
  // day.
  const ended = Math.min(
    schedule.situation.now,
    clock.calendar && !clock.showsTimes ? Math.ceil(row.end) - 1 : row.end,
  );
  return (
    <div className="actions">
      <button
        className="small"
        aria-label={`${row.task} was completed`}
        onClick={() => compose({ type: 'completed', at: ended, ...subject })}
      >
        Completed
      </button>
      <button
        className="small"
        aria-label={`${row.task} was missed`}
        onClick={() => compose({ type: 'missed', ...subject })}
      >
        Missed
      </button>
    </div>
  );
}
