import { Suspense, useMemo, useState, type ReactNode } from 'react';
import type { Api } from '../api/types';
import { Canvas } from '../charts/LazyCanvas';
import { useOpenSchedule } from '../schedule/context';
import { Choice } from '../ui/fields';
import { Card, Paged, Table } from '../ui/parts';
import { count, number, shortNumber, title } from '../ui/words';
import { histogram } from './histogram';
import { Assumptions, Interval, percent, Wide } from './parts';

type Simulation = Api['SimulationResult'];

const rowsAtFirst = 8;

/** What the runs came to. The children stand after the risks, where a planner would act on them. */
export function Outcome({ simulation, children }: { simulation: Simulation; children: ReactNode }) {
  const { clock, money } = useOpenSchedule();
  const { keepsAll, measures, risks } = simulation;
  const writerOf = ({ name, isTime }: Api['SimulatedMeasure']) => {
    if (isTime) return (time: number) => clock.describe(time);
    return name === 'money' ? money : (value: number) => shortNumber(value);
  };
  return (
    <>
      {risks.length > 0 && (
        <dl className="figures" aria-label="Risk in brief">
          <div>
            <dt>Chance of keeping every deadline and demand</dt>
            <dd>
              <b>{percent(keepsAll.value)}</b>
              <span className="muted">
                {percent(keepsAll.low)} to {percent(keepsAll.high)}
              </span>
            </dd>
          </div>
        </dl>
      )}
      <Card title="Likely outcome" note="Four runs in five end at or below the 80th percentile">
        <Wide>
          <Table
            className="figures-table"
            columns={['Figure', 'Planned', 'Median', '80th percentile']}
          >
            {measures.map((measure) => (
              <tr key={measure.name}>
                <th scope="row">{title(measure.name)}</th>
                <td>{writerOf(measure)(measure.planned)}</td>
                <td>
                  <Interval of={measure.median} write={writerOf(measure)} />
                </td>
                <td>
                  <Interval of={measure.p80} write={writerOf(measure)} />
                </td>
              </tr>
            ))}
          </Table>
        </Wide>
      </Card>
      <Spread charts={simulation.charts} />
      <Risks risks={risks} />
      {children}
      <Tasks tasks={simulation.tasks} />
      <Assumptions sentences={simulation.assumptions} />
    </>
  );
}

function Spread({ charts }: { charts: Simulation['charts'] }) {
  const [wanted, setWanted] = useState('');
  const nameOf = (chart: Api['Chart']) => title(chart.series[0]?.name ?? '');
  const chart = charts.find((it) => nameOf(it) === wanted) ?? charts[0];
  const drawing = useMemo(() => chart && histogram(chart), [chart]);
  if (!chart || !drawing) return null;
  const choice = charts.length > 1 && (
    <Choice
      label="Figure"
      options={charts.map(nameOf)}
      value={nameOf(chart)}
      onChange={setWanted}
    />
  );
  return (
    <Card title="How the runs came out" note={chart.unit} tools={choice} className="picture">
      <Suspense fallback={<div className="canvas" />}>
        <Canvas drawing={drawing} label={chart.title} />
      </Suspense>
    </Card>
  );
}

function Risks({ risks }: { risks: Simulation['risks'] }) {
  const { clock } = useOpenSchedule();
  const missed = risks.filter(({ chance }) => chance.value > 0);
  if (missed.length === 0) return null;
  const sizeOf = ({ type, missedBy = 0 }: Api['TargetRisk']) =>
    type === 'deadline' ? `${clock.describeLength(missedBy)} late` : `${number(missedBy)} short`;
  return (
    <Card title="At risk" note={`${number(missed.length)} of ${number(risks.length)}`}>
      <Paged items={missed} size={rowsAtFirst}>
        {(shown) => (
          <Wide>
            <Table
              className="figures-table"
              columns={['Deadline or demand', 'When', 'Chance of a miss', 'Typically']}
            >
              {shown.map((risk) => (
                <tr key={`${risk.type} ${risk.name}`}>
                  <th scope="row">{risk.name}</th>
                  <td>{clock.describe(risk.at)}</td>
                  <td>
                    <Interval of={risk.chance} write={percent} />
                  </td>
                  <td>{sizeOf(risk)}</td>
                </tr>
              ))}
            </Table>
          </Wide>
        )}
      </Paged>
    </Card>
  );
}

const influences = [
  ['causesMiss', 'Causes a miss'],
  ['critical', 'On the critical path'],
  ['fails', 'Fails before its visit'],
  ['delaysOthers', 'Delays others'],
] as const;

function Tasks({ tasks }: { tasks: Simulation['tasks'] }) {
  const used = influences.filter(([name]) => tasks.some((task) => task[name]?.value));
  if (used.length === 0) return null;
  return (
    <Card title="Tasks that matter most" note={count(tasks.length, 'task')}>
      <Paged items={tasks} size={rowsAtFirst}>
        {(shown) => (
          <Wide>
            <Table className="figures-table" columns={['Task', ...used.map(([, text]) => text)]}>
              {shown.map((task) => (
                <tr key={task.task}>
                  <th scope="row">{task.task}</th>
                  {used.map(([name]) => (
                    <td key={name}>{task[name] && <Interval of={task[name]} write={percent} />}</td>
                  ))}
                </tr>
              ))}
            </Table>
          </Wide>
        )}
      </Paged>
    </Card>
  );
}
