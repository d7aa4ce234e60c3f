import type { Plan } from '../api/plans';
import { useOpenSchedule } from '../schedule/context';
import { Card, Paged } from '../ui/parts';
import { capital, count } from '../ui/words';

/** The work that a plan leaves out, each with its reason. */
export function LeftOut({ work }: { work: Plan['unassigned'] }) {
  const { plain } = useOpenSchedule();
  if (work.length === 0) return null;
  return (
    <Card title="Left out" note={count(work.length, 'task')}>
      <Paged items={work} size={8}>
        {(shown) => (
          <ul className="rows">
            {shown.map(({ task, reason }, index) => (
              <li key={index}>
                <strong>{plain(task)}</strong>
                <span className="muted">{capital(reason)}</span>
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </Card>
  );
}
