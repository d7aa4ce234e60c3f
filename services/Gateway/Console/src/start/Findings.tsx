import type { Api } from '../api/types';
import { profileOf } from '../kinds';
import { Clock } from '../time/clock';
import { Card, Paged } from '../ui/parts';
import { Notice } from '../ui/states';
import { count } from '../ui/words';
import { withLabels } from './Faults';

/** What files would come to, if they were imported. */
export type ProblemPreview = Api['ProblemPreview'];

const warning = 'Warning: ';

/**
 * The columns are shown and corrected beside these notes, so the advice on the command's flag is
 * left out.
 */
const readable = (note: string) =>
  withLabels(note.replace(warning, '').replace(/[;.] --map .*$/, '.'));

export function Findings({
  problem: { kind, calendar, tasks, notes, firstDue },
}: {
  problem: ProblemPreview;
}) {
  const clock = new Clock(calendar, false);
  const warnings = notes.filter((note) => note.startsWith(warning)).map(readable);
  const assumptions = notes.filter((note) => !note.startsWith(warning)).map(readable);
  return (
    <>
      <Notice
        tone="good"
        title={
          `${profileOf(kind).title}: ${count(tasks, 'task')}, no faults. ` + `Nothing is stored yet`
        }
      />
      {warnings.length > 0 && (
        <Notice tone="warn" title="Not in the plan, though it may matter" lines={warnings} />
      )}
      {assumptions.length > 0 && (
        <Card title="What was assumed">
          <ul className="rows notes">
            {assumptions.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </Card>
      )}
      {firstDue.length > 0 && (
        <Card title="Due first">
          <Paged items={firstDue} size={8}>
            {(shown) => (
              <ul className="rows notes">
                {shown.map(({ task, asset, name, due }) => (
                  <li key={task}>
                    <span>{asset && name ? `${asset}: ${name}` : task}</span>
                    <span>
                      {due < 0 && <span className="badge bad">Overdue</span>} {clock.describe(due)}
                    </span>
                  </li>
                ))}
              </ul>
            )}
          </Paged>
        </Card>
      )}
    </>
  );
}
