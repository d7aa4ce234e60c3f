import { useRef, useState, type ReactNode } from 'react';
import type { Change, Chart, Figures, Plan, Row, SolveStatus } from '../api/plans';
import type { Situation } from '../api/schedules';
import { Pictures } from '../charts/Pictures';
import { Timeline } from '../gantt/Timeline';
import { useOpenSchedule } from '../schedule/context';
import { Notice } from '../ui/states';
import { count } from '../ui/words';
import { Changes } from './Changes';
import { Costs } from './Costs';
import { KeyFigures } from './KeyFigures';
import { LeftOut } from './LeftOut';

interface Props {
  plan: Plan;
  status: SolveStatus;
  bounds: Figures;
  charts: Chart[];
  situation: Situation;
  version: number;
  /** Against an earlier plan, with that plan's figures; a first plan has neither. */
  changes?: Change[];
  before?: Figures;
  /** Of a plan that is not published. */
  tense?: 'would';
  isLive?: boolean;
  /** Goes beside the timeline, above the pictures. */
  aside?: ReactNode;
}

const none: Change[] = [];

/** Any plan, whether published, past, proposed or imagined. */
export function PlanView({
  plan,
  status,
  bounds,
  charts,
  situation,
  version,
  changes,
  before,
  tense,
  isLive = false,
  aside,
}: Props) {
  const { isWorker } = useOpenSchedule();
  const [selected, setSelected] = useState<Row>();
  const main = useRef<HTMLDivElement>(null);
  const { violations = [], unassigned } = plan;
  function show(row: Row) {
    setSelected({ ...row });
    main.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }
  return (
    <>
      {violations.length > 0 && (
        <Notice
          tone="warn"
          title={`This plan breaks the rules in ${count(violations.length, 'place')}`}
          lines={violations.map(({ message }) => message)}
        />
      )}
      <KeyFigures figures={plan.objectives} before={before} bounds={bounds} status={status} />
      <div className="plan">
        <div ref={main} className="column">
          <Timeline
            rows={plan.assignments}
            changes={changes ?? none}
            {...{ situation, version, selected, isLive }}
            onSelect={setSelected}
          />
          {changes && (
            <Changes
              title={tense ? 'What would move, and why' : 'What moved, and why'}
              changes={changes}
              onShow={show}
            />
          )}
          <LeftOut work={unassigned} />
        </div>
        <div className="column">
          {aside}
          <Pictures charts={charts} now={situation.now} />
          {plan.breakdown && !isWorker ? (
            <Costs breakdown={plan.breakdown} />
          ) : (
            <Pictures charts={charts} now={situation.now} first={1} />
          )}
        </div>
      </div>
    </>
  );
}
