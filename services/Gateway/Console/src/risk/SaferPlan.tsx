import { useState } from 'react';
import { post } from '../api/client';
import { schedulePath, useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { Form, Input, Tick } from '../ui/fields';
import { Card } from '../ui/parts';
import { Failure } from '../ui/states';

/** Asks for a plan that keeps its deadlines with a chance, under the figures just simulated. */
export function SaferPlan({ options }: { options: Api['SimulationOptions'] }) {
  const { schedule } = useOpenSchedule();
  const [chance, setChance] = useState('90');
  const [each, setEach] = useState(false);
  const solve = useCommand(
    () =>
      post(`/schedules/${schedule.id}/solve`, {
        reliability: { chance: Number(chance) / 100, each, simulation: options },
      }),
    schedulePath(schedule.id),
  );
  return (
    <Card title="A safer plan" note="It may cost more, so it comes to you for approval">
      <Form className="form padded" onSubmit={() => solve.mutate()}>
        <div className="fields">
          <Input
            label="Chance of keeping deadlines and demands (%)"
            value={chance}
            onChange={setChance}
            required
            input={{ type: 'number', min: 1, max: 99.9 }}
          />
        </div>
        <Tick label="Each on its own, not all together" checked={each} onChange={setEach} />
        <Failure error={solve.error} />
        <footer className="actions">
          <button disabled={solve.isPending || schedule.solve !== undefined}>
            Find a safer plan
          </button>
        </footer>
      </Form>
    </Card>
  );
}
