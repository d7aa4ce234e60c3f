import type { Slot } from '../api/plans';
import type { Report } from '../api/schedules';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { useInView } from '../ui/hooks';
import { Notice } from '../ui/states';
import { count, distinct, signed, title } from '../ui/words';

export type RankedSlots = Api['RankedSlots'];

/** The best places for new work. Taking one pins the work there. */
export function Slots({ slots, onPick }: { slots: Slot[]; onPick: (pins: Report[]) => void }) {
  const { schedule, clock, mayPlan } = useOpenSchedule();
  const list = useInView<HTMLOListElement>(slots);
  if (slots.length === 0) {
    return (
      <Notice tone="warn" title="It fits nowhere in the plan as it stands">
        Preview it to see what a new plan would move.
      </Notice>
    );
  }
  return (
    <ol ref={list} className="rows slots" aria-label="Slots, best first">
      {slots.map(({ assignments: rows, added, changes }, index) => {
        const moved = changes.filter(({ before }) => before).length;
        const costs = schedule.objectives
          .filter(({ name }) => added[name])
          .slice(0, 2)
          .map(({ name }) => `${title(name)} ${signed(added[name] ?? 0)}`);
        const span = clock.describeSpan(
          Math.min(...rows.map(({ start }) => start)),
          Math.max(...rows.map(({ end }) => end)),
        );
        const pins = rows.map(({ task, pass, resource, start }) => ({
          type: 'pinned',
          task,
          pass,
          resource,
          start,
        }));
        return (
          <li key={index}>
            <div>
              <strong>
                {[span, ...distinct(rows.map(({ resource }) => resource))].join(' · ')}
              </strong>
              <p className="muted">
                {[...costs, moved ? `changes ${count(moved, 'task')}` : 'moves nothing'].join(
                  ' · ',
                )}
              </p>
            </div>
            {mayPlan && (
              <button type="button" className="small" onClick={() => onPick(pins)}>
                Take it
              </button>
            )}
          </li>
        );
      })}
    </ol>
  );
}
