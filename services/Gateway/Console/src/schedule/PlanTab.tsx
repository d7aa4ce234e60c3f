import { CalendarOff } from 'lucide-react';
import { Link } from 'wouter';
import { useRevision } from '../api/queries';
import type { ScheduleStatus } from '../api/schedules';
import { PlanView } from '../plan/PlanView';
import { useWhatIf, WhatIfBar, type Trial } from '../reports/WhatIf';
import { Empty, Failure, Loading, Notice, type Tone } from '../ui/states';
import { Alerts } from './Alerts';
import { useOpenSchedule } from './context';
import { ProposalTab } from './ProposalTab';

const troubles: Partial<Record<ScheduleStatus, [Tone, string]>> = {
  infeasible: ['bad', 'No plan can keep every rule'],
  unknown: ['bad', 'No plan that keeps every rule was found in time'],
  failed: ['bad', 'The last solve failed'],
  rejected: ['warn', 'The last proposal was rejected'],
  cancelled: ['warn', 'The last solve was cancelled'],
  'awaiting-approval': ['warn', 'A proposal awaits approval'],
};

/**
 * The published plan, or what a trial would make of it. One view shows both, so that the chart
 * keeps its zoom.
 */
export function PlanTab({ trial }: { trial?: Trial }) {
  const { schedule } = useOpenSchedule();
  const { id, revision, proposal, situation } = schedule;
  const published = useRevision(id, revision, (revision ?? 0) - 1);
  const whatIf = useWhatIf(trial?.reports);
  const current = published.data;
  const tried = trial && whatIf.data;

  function view() {
    if (tried?.plan) {
      return (
        <PlanView
          {...tried}
          plan={tried.plan}
          changes={tried.plan.changes}
          before={current?.plan.objectives}
          version={schedule.version}
          tense="would"
        />
      );
    }
    if (current) {
      return (
        <PlanView
          {...current}
          situation={situation}
          changes={current.comparison ? current.plan.changes : undefined}
          before={current.comparison?.from.objectives}
          version={current.head.version}
          isLive={!trial}
        />
      );
    }
    if (published.error) return null;
    if (revision !== undefined) return <Loading />;
    if (proposal?.isPending) return <ProposalTab key={proposal.request} proposal={proposal} />;
    if (schedule.solve) return <Loading>Making the first plan…</Loading>;
    return (
      <Empty icon={CalendarOff} title="Nothing is published yet">
        Report what has changed, or solve again.
      </Empty>
    );
  }

  return (
    <>
      {trial ? (
        <WhatIfBar trial={trial} whatIf={whatIf} />
      ) : (
        (revision !== undefined || !proposal?.isPending) && <Trouble />
      )}
      {!trial && <Alerts alerts={schedule.alerts} rows={current?.plan.assignments ?? []} />}
      <Failure error={published.error} retry={published.refetch} />
      {view()}
    </>
  );
}

export function Trouble() {
  const { schedule } = useOpenSchedule();
  const { id, reasons, proposal, revision } = schedule;

  // A long solve does not end the trouble that it found.
  const status = schedule.solve?.lastOutcome ?? schedule.status;
  const trouble = troubles[status];
  if (!trouble) return null;
  const review = (
    <Link className="button" href={`/schedules/${id}/proposal`}>
      {status === 'awaiting-approval' ? 'Review it' : 'Review the least harmful plan'}
    </Link>
  );
  return (
    <Notice
      tone={trouble[0]}
      title={trouble[1]}
      lines={reasons}
      actions={proposal?.isPending && review}
    >
      {revision !== undefined &&
        `Revision ${revision} is still in force, and may not take the latest reports into account.`}
    </Notice>
  );
}
