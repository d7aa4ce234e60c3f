import { post } from '../api/client';
import { schedulePath, useCommand } from '../api/queries';
import type { Progress, Schedule, ScheduleStatus } from '../api/schedules';
import { Spinner, type Tone } from '../ui/states';
import { gap, number, shortNumber, title } from '../ui/words';
import { useOpenSchedule } from './context';

const statuses: Record<ScheduleStatus, [Tone, string]> = {
  solving: ['info', 'Solving'],
  published: ['good', 'Published'],
  'awaiting-approval': ['warn', 'Awaiting approval'],
  infeasible: ['bad', 'Impossible'],
  unknown: ['bad', 'No plan found'],
  rejected: ['warn', 'Proposal rejected'],
  cancelled: ['warn', 'Solve cancelled'],
  failed: ['bad', 'Solve failed'],
};

export function StatusBadge({ status }: { status: ScheduleStatus }) {
  const [tone, text] = statuses[status];
  return <span className={`badge ${tone}`}>{text}</span>;
}

export function SolveProgress({
  solve,
  progress,
}: {
  solve: NonNullable<Schedule['solve']>;
  progress?: Progress;
}) {
  const { schedule, mayPlan } = useOpenSchedule();
  const cancel = useCommand(
    () => post(`/schedules/${schedule.id}/cancel`, { request: solve.request }),
    schedulePath(schedule.id),
  );
  const { best, bound, objective = '' } = progress ?? {};
  return (
    <div className="solving" role="group" aria-label="Solver progress">
      <Spinner />
      <span>
        {best === undefined
          ? `Solving for up to ${number(solve.seconds)} s`
          : `${title(objective)} ${shortNumber(best)} so far`}
        {best !== undefined && bound !== undefined && `, gap ${gap(best, bound)}`}
      </span>
      {cancel.error && (
        <span className="bad" role="alert">
          {cancel.error.message}
        </span>
      )}
      {mayPlan && (
        <button className="small" disabled={cancel.isPending} onClick={() => cancel.mutate()}>
          Cancel
        </button>
      )}
      <i
        style={{
          animationDuration: `${solve.seconds}s`,
          animationPlayState: progress ? 'running' : 'paused',
        }}
      />
    </div>
  );
}
