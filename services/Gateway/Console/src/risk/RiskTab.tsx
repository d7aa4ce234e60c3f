import { Dices } from 'lucide-react';
import { useState } from 'react';
import { useOpenSchedule } from '../schedule/context';
import { Segments } from '../ui/parts';
import { Empty } from '../ui/states';
import { PlanRisk } from './PlanRisk';
import { SimulatedYear } from './SimulatedYear';

/** How likely the published plan is to hold and, for a fleet, what a year of planning is worth. */
export function RiskTab() {
  const { schedule, profile } = useOpenSchedule();
  const [view, setView] = useState<'plan' | 'year'>('plan');
  const plan =
    schedule.revision === undefined ? (
      <Empty icon={Dices} title="No plan to simulate yet">
        Its risks are shown here once a plan is published.
      </Empty>
    ) : (
      <PlanRisk />
    );
  if (!profile.hasMeters) return plan;
  return (
    <>
      <div>
        <Segments
          label="What to simulate"
          options={[
            ['plan', 'This plan'],
            ['year', 'A whole year'],
          ]}
          value={view}
          onChange={setView}
        />
      </div>
      {view === 'plan' ? plan : <SimulatedYear />}
    </>
  );
}
