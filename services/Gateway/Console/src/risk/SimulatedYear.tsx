import { useState } from 'react';
import { faultsOf, post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { Choice, Form, Input } from '../ui/fields';
import { Card, Table } from '../ui/parts';
import { Failure, Loading } from '../ui/states';
import { distinct, number } from '../ui/words';
import { Assumptions, Interval, numberIn, Wide } from './parts';

const policies: Record<string, string> = {
  replan: 'Planned by Replan',
  'due-day': 'On the due day, first come first served',
  'run-to-failure': 'Run to failure',
};

const figures = [
  ['cost', 'Money'],
  ['daysOffRoad', 'Days off the road'],
  ['failures', 'Failures'],
  ['missedDeadlines', 'Missed deadlines'],
  ['shortfall', 'Vehicle-days short'],
] as const;

const blank = { runs: '', failureCost: '', extraTeams: '' };

/** A year takes some seconds, so it is simulated only on request. */
export function SimulatedYear() {
  const { schedule } = useOpenSchedule();
  const [typed, setTyped] = useState(blank);
  const [workshop, setWorkshop] = useState('');
  const workshops = distinct(schedule.resources.map(({ group }) => group));
  const simulate = useCommand(() =>
    post<Api['SimulatedYear']>(`/schedules/${schedule.id}/simulate-year`, {
      runs: numberIn(typed.runs),
      failureCost: numberIn(typed.failureCost),
      extraTeams: numberIn(typed.extraTeams),
      workshop: (typed.extraTeams && workshop) || undefined,
    }),
  );
  const field = (name: keyof typeof blank) => ({
    value: typed[name],
    onChange: (value: string) => setTyped({ ...typed, [name]: value }),
    fault: faultsOf(simulate.error).find((fault) => fault.path === name)?.message,
    input: { type: 'number' },
  });
  const year = simulate.data?.year;
  return (
    <>
      <Card title="What is planning worth?" note="Every policy meets the same failures">
        <Form className="form padded" onSubmit={() => simulate.mutate()}>
          <div className="fields">
            <Input
              label="Cost of a failure"
              hint="On top of its repair. Empty keeps the fleet's own"
              {...field('failureCost')}
            />
            <Input label="Extra bays" hint="Below 0 takes bays away" {...field('extraTeams')} />
            {workshops.length > 1 && (
              <Choice
                label="At workshop"
                blank="The first"
                options={workshops}
                value={workshop}
                onChange={setWorkshop}
              />
            )}
            <Input label="Runs" hint="More runs give narrower intervals" {...field('runs')} />
          </div>
          <footer className="actions">
            <button className="primary" disabled={simulate.isPending}>
              Simulate a year
            </button>
          </footer>
        </Form>
      </Card>
      <Failure error={simulate.error} />
      {simulate.isPending && <Loading>Living through the year…</Loading>}
      {year && (
        <>
          <Policies
            title="A simulated year"
            note={`The mean of ${year.runs} runs of ${year.days} days`}
            rows={year.policies.map((row) => ({ ...row, name: row.policy }))}
          />
          <Policies
            title="What Replan saves"
            note="Below 0, the other policy does better"
            rows={year.savings.map((row) => ({ ...row, name: row.against }))}
          />
          <Assumptions sentences={year.assumptions} />
        </>
      )}
    </>
  );
}

type Row = Omit<Api['PolicyOutcome'], 'policy'> & { name: string };

function Policies({ title, note, rows }: { title: string; note: string; rows: Row[] }) {
  const { money } = useOpenSchedule();
  return (
    <Card title={title} note={note}>
      <Wide>
        <Table className="figures-table" columns={['Policy', ...figures.map(([, text]) => text)]}>
          {rows.map((row) => (
            <tr key={row.name}>
              <th scope="row">{policies[row.name] ?? row.name}</th>
              {figures.map(([name]) => (
                <td key={name}>
                  <Interval of={row[name]} write={name === 'cost' ? money : number} />
                </td>
              ))}
            </tr>
          ))}
        </Table>
      </Wide>
    </Card>
  );
}
