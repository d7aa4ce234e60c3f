import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { faultsOf, post } from '../api/client';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { Trouble } from '../schedule/PlanTab';
import { Form, Input } from '../ui/fields';
import { Card } from '../ui/parts';
import { Failure, Loading } from '../ui/states';
import { Outcome } from './Outcome';
import { numberIn } from './parts';
import { SaferPlan } from './SaferPlan';

type Options = Api['SimulationOptions'];

const blank = { spread: '', durationFactor: '', downtime: '', repairTime: '', runs: '' };

/** Simulates the published plan at once, and again under the planner's own figures. */
export function PlanRisk() {
  const { schedule, clock, mayPlan } = useOpenSchedule();
  const [typed, setTyped] = useState(blank);
  const [options, setOptions] = useState<Options>({});
  const path = `/schedules/${schedule.id}/simulate`;
  const simulated = useQuery({
    queryKey: [path, schedule.revision, options],
    queryFn: ({ signal }) => post<Api['SimulatedPlan']>(path, options, signal),
    staleTime: Infinity,
  });
  const simulation = simulated.data?.simulation;
  const field = (name: keyof typeof blank, usual?: number) => ({
    value: typed[name],
    onChange: (value: string) => setTyped({ ...typed, [name]: value }),
    fault: faultsOf(simulated.error).find((fault) => fault.path === name)?.message,
    input: { type: 'number', min: 0, placeholder: usual === undefined ? '' : String(usual) },
  });
  const simulate = () =>
    setOptions({
      spread: numberIn(typed.spread, 100),
      durationFactor: numberIn(typed.durationFactor, 100),
      downtime: numberIn(typed.downtime, 100),
      repairTime: numberIn(typed.repairTime),
      runs: numberIn(typed.runs),
    });
  return (
    <>
      <Card title="How uncertain is the work?" note="An empty box keeps the figure shown in it">
        <Form className="form padded" onSubmit={simulate}>
          <div className="fields">
            <Input label="Durations vary by (%)" {...field('spread', 20)} />
            <Input label="Mean duration (% of planned)" {...field('durationFactor', 100)} />
            <Input label="Time lost to breakdowns (%)" {...field('downtime', 2)} />
            <Input
              label={`A breakdown lasts (${clock.unit}s)`}
              {...field('repairTime', simulation?.options.repairTime)}
            />
            <Input label="Runs" {...field('runs', 1000)} />
          </div>
          <footer className="actions">
            <button className="primary" disabled={simulated.isFetching}>
              Simulate
            </button>
          </footer>
        </Form>
      </Card>
      <Failure error={simulated.error} retry={simulated.refetch} />
      {simulated.isLoading && <Loading>Living through the plan…</Loading>}
      {simulation && (
        <Outcome simulation={simulation}>
          <Trouble />
          {mayPlan && simulation.risks.length > 0 && <SaferPlan options={options} />}
        </Outcome>
      )}
    </>
  );
}
