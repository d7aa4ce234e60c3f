import { ArrowRight } from 'lucide-react';
import { useMemo } from 'react';
import { doneBy, type Change, type Row } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import type { Clock } from '../time/clock';
import { Card, Paged } from '../ui/parts';
import { capital, count } from '../ui/words';

/** The change in a word or two: "3 days later". */
function gist({ before, after }: Change, clock: Clock) {
  if (!before) return 'New';
  if (!after) return 'Dropped';
  const shift = after.start - before.start;
  const growth = after.end - before.end;
  if (Math.abs(shift) >= 0.005) {
    return `${clock.describeLength(Math.abs(shift))} ${shift > 0 ? 'later' : 'earlier'}`;
  }
  if (doneBy(after) !== doneBy(before)) return 'Reassigned';
  if (Math.abs(growth) >= 0.005) {
    return `${clock.describeLength(Math.abs(growth))} ${growth > 0 ? 'longer' : 'shorter'}`;
  }
  return after.overrunning ? 'Overrunning' : 'Same time';
}

const nouns: Record<string, string> = {
  breakdown: 'the breakdown of',
  'resource-down': 'the outage of',
  'resource-restored': 'the return of',
  overtime: 'the overtime of',
  progress: 'progress on',
  'task-added': 'new work',
  'task-changed': 'a change to work',
  'task-cancelled': 'cancelled work',
  'demand-added': 'new demand',
  'demand-changed': 'changed demand',
  'delivery-changed': 'news of a delivery',
  'stock-counted': 'a count of stock',
  'budget-changed': 'a changed budget',
  'meter-read': 'a meter reading',
  'task-postponed': 'the postponement of',
  'workshop-changed': 'a change to a workshop',
  'costs-changed': 'a change to the costs',
  'vehicle-added': 'a new vehicle',
  'vehicle-changed': 'a change to a vehicle',
  'vehicle-retired': 'a vehicle’s retirement',
};

const reportType = new RegExp(
  `(?<=^|: |after )(${Object.keys(nouns).join('|')})(?= .*?\\(report | \\(report )`,
  'g',
);

/**
 * A cause names its report by type and id, and dates as programs write them. The history has the
 * id.
 */
const readable = (cause: string, clock: Clock) =>
  capital(
    cause
      .replace(reportType, (type) => nouns[type] ?? type)
      .replace(/ \(report [^)]*\)/g, '')
      .replace(/(?<=(?:from|until|by|due) )\d{4}-\d\d-\d\d(?: \d\d:\d\d)?/g, (date) =>
        clock.describe(clock.read(date)),
      ),
  );

/** What the reports themselves changed comes before what followed from it. */
const isKnockOn = ({ cause }: Change) => /^(makes|follows|newly|due) /.test(cause);

export function Changes({
  title,
  changes,
  onShow,
}: {
  title: string;
  changes: Change[];
  onShow: (row: Row) => void;
}) {
  const { clock, plain } = useOpenSchedule();
  const ordered = useMemo(
    () => changes.toSorted((a, b) => Number(isKnockOn(a)) - Number(isKnockOn(b))),
    [changes],
  );
  const place = (row: Row | null, other: Row | null) =>
    row &&
    [clock.describeSpan(row.start, row.end), doneBy(row) !== doneBy(other ?? {}) && doneBy(row)]
      .filter(Boolean)
      .join(', ');
  return (
    <Card title={title} note={changes.length ? count(changes.length, 'change') : 'Nothing'}>
      <Paged items={ordered} size={8}>
        {(shown) =>
          shown.length > 0 && (
            <ul className="rows changes">
              {shown.map((change, index) => {
                const { task, before, after, cause } = change;
                return (
                  <li key={index}>
                    <div>
                      {after ? (
                        <button className="link" onClick={() => onShow(after)}>
                          {plain(task)}
                        </button>
                      ) : (
                        <strong>{plain(task)}</strong>
                      )}
                      {(after ?? before)?.label}
                      <span className={`badge ${toneOf(change)}`}>{gist(change, clock)}</span>
                    </div>
                    <div>
                      {before && <span className="muted">{place(before, after)}</span>}
                      {before && after && <ArrowRight aria-label="becomes" />}
                      <span>{place(after, before)}</span>
                    </div>
                    <p className="muted">{readable(plain(cause), clock)}</p>
                  </li>
                );
              })}
            </ul>
          )
        }
      </Paged>
    </Card>
  );
}

function toneOf({ before, after }: Change) {
  if (!after) return '';
  return before ? 'warn' : 'info';
}
