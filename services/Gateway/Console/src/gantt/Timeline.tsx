import { Maximize2, SearchX, ZoomIn, ZoomOut } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import type { Change, Row } from '../api/plans';
import type { Situation } from '../api/schedules';
import { useOpenSchedule, useProblem } from '../schedule/context';
import type { Span } from '../time/ticks';
import { finderAmong } from '../ui/find';
import { Search, Segments } from '../ui/parts';
import { Empty } from '../ui/states';
import { Gantt } from './Gantt';
import { barOf, layOut, lookOf, type Bar, type Source } from './layout';
import { Legend } from './Legend';
import type { Move } from './moves';
import { TaskDetails } from './TaskDetails';
import { TaskTable } from './TaskTable';
import { bounded, zoomed } from './viewport';

interface Props {
  rows: Row[];
  changes: Change[];
  situation: Situation;
  /** The version of the schedule that the rows belong to. */
  version: number;
  selected?: Row;
  onSelect: (row?: Row) => void;
  /** Whether reports can be made on these rows: they are the published plan. */
  isLive: boolean;
}

const quarterHoursPerDay = 96;

/** The step, in periods, in which a task is dragged when so many periods are in view. */
function snapOf(unit: string, inView: number) {
  if (unit === 'day') return inView > 7 ? 1 : 1 / quarterHoursPerDay;
  if (unit === 'minute' && inView > 180) return 5;
  return inView > 30 ? 1 : 0.25;
}

/** A plan's rows as a Gantt chart or a table, with the means to find one and act on it. */
export function Timeline({ rows, changes, situation, version, selected, onSelect, isLive }: Props) {
  const { schedule, profile, clock, mayPlan, preview } = useOpenSchedule();
  const [mode, setMode] = useState<Source['laneBy'] | 'table'>(profile.lanes[0][0]);
  const [typed, setTyped] = useState('');
  const [wantsChanged, setWantsChanged] = useState(false);
  const [chosenSpan, setSpan] = useState<Span>();
  const wanted = useDeferredValue(typed.trim().toLowerCase());
  const problem = useProblem(profile.annotate !== undefined, version).data;
  const hasWholePeriods = schedule.units.hasWholePeriods;
  const laneBy = mode === 'table' ? profile.lanes[0][0] : mode;
  const onlyChanged = wantsChanged && changes.length > 0;

  const { resources } = schedule;
  const hasWorkers = resources.some(({ isWorker }) => isWorker);
  const laneChoices = profile.lanes.filter(([by]) => by !== 'worker' || hasWorkers);
  const source = useMemo(
    () => ({ rows, changes, laneBy, clock, schedule: { resources, situation } }),
    [rows, changes, laneBy, clock, resources, situation],
  );
  const filter = useMemo(() => {
    const namesOf = (row: Row) => [row.task, row.resource, row.worker, row.asset, row.label];
    const isFound = finderAmong(wanted, wanted ? rows.flatMap(namesOf) : []);
    const matches = (row: Row) => namesOf(row).some(isFound);
    return wanted || onlyChanged
      ? (row: Row, isChanged: boolean) => (isChanged || !onlyChanged) && matches(row)
      : undefined;
  }, [rows, wanted, onlyChanged]);
  const layout = useMemo(() => layOut({ ...source, filter }), [source, filter]);
  const look = useMemo(
    () => lookOf(source, profile, problem && profile.annotate?.(problem)),
    [source, profile, problem],
  );
  const bar = useMemo(() => selected && barOf(layout, selected), [layout, selected]);

  const span = chosenSpan ?? layout.extent;
  const changeSpan = (change: (span: Span) => Span) =>
    setSpan((shown = layout.extent) =>
      bounded(
        change(shown),
        layout.extent,
        Math.min(hasWholePeriods ? 5 : 1, layout.extent[1] - layout.extent[0]),
      ),
    );
  const snap = hasWholePeriods ? 1 : snapOf(clock.unit, span[1] - span[0]);
  const mayMove = ({ row }: Bar) =>
    isLive && mayPlan && row.asset !== undefined && row.start >= situation.now;
  const pin = ({ bar: moved, lane, start }: Move) =>
    preview(
      moved.rows.map(({ task, pass }) => ({
        type: 'pinned',
        at: situation.now,
        task,
        pass,
        start,
        resource: laneBy === 'resource' ? lane.id : undefined,
      })),
    );

  return (
    <section className="card timeline" aria-label="Timeline">
      <header>
        <Segments
          label="View"
          options={[...laneChoices, ['table', 'Table']]}
          value={mode}
          onChange={setMode}
        />
        <Search value={typed} onChange={setTyped} />
        <div className="actions">
          {changes.length > 0 && (
            <button
              className="small"
              aria-pressed={onlyChanged}
              onClick={() => setWantsChanged(!onlyChanged)}
            >
              Changed only
            </button>
          )}
          {mode !== 'table' && (
            <div className="zoom">
              <button
                className="quiet icon"
                aria-label="Zoom out"
                title="Zoom out"
                onClick={() => changeSpan((shown) => zoomed(shown, 0.5))}
              >
                <ZoomOut />
              </button>
              <button
                className="quiet icon"
                aria-label="Zoom in"
                title="Zoom in (Ctrl + wheel)"
                onClick={() => changeSpan((shown) => zoomed(shown, 2, bar?.row.start))}
              >
                <ZoomIn />
              </button>
              <button
                className="quiet icon"
                aria-label="Show the whole plan"
                title="Show the whole plan"
                onClick={() => setSpan(undefined)}
              >
                <Maximize2 />
              </button>
            </div>
          )}
        </div>
      </header>
      {layout.lanes.length === 0 && (
        <Empty icon={SearchX} title={filter ? 'Nothing matches' : 'This plan has no work in it'} />
      )}
      {layout.lanes.length > 0 && mode === 'table' && (
        <TaskTable layout={layout} filter={filter} onSelect={onSelect} />
      )}
      {layout.lanes.length > 0 && mode !== 'table' && (
        <Gantt
          key={laneBy}
          {...{ layout, look, clock, span, snap, mayMove }}
          now={situation.now}
          onSpan={changeSpan}
          selected={bar}
          onSelect={(it) => onSelect(it?.row)}
          onMove={pin}
        />
      )}
      <footer aria-live="polite" className={bar && 'pinned'}>
        {bar ? (
          <TaskDetails bar={bar} look={look} isLive={isLive} onClose={() => onSelect(undefined)} />
        ) : (
          mode !== 'table' && <Legend layout={layout} look={look} mayMove={isLive && mayPlan} />
        )}
      </footer>
    </section>
  );
}
