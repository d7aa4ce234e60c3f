import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { get, post } from '../api/client';
import { schedulePath, unchanging, useCommand, useRevision } from '../api/queries';
import type { Proposal } from '../api/schedules';
import type { Api } from '../api/types';
import { Front } from '../charts/Front';
import { PlanView } from '../plan/PlanView';
import { Failure, Loaded, Notice } from '../ui/states';
import { useOpenSchedule } from './context';

/** Plans that await a decision, or the front from which the published one was taken. */
export function ProposalTab({ proposal }: { proposal: Proposal }) {
  const { schedule, mayPlan } = useOpenSchedule();
  const { id, revision } = schedule;
  const { request, isPending, chosen, plans, status } = proposal;
  const [, navigate] = useLocation();
  const [picked, setPicked] = useState(chosen);
  const [note, setNote] = useState('');
  const published = useRevision(id, revision, (revision ?? 0) - 1).data;
  const offer = useQuery({
    queryKey: ['proposal', id, request, picked, revision],
    queryFn: ({ signal }) =>
      get<Api['ProposedPlan']>(`/schedules/${id}/proposal?plan=${picked}`, signal),
    placeholderData: keepPreviousData,
    ...unchanging,
  });
  const decide = useCommand(async (verdict: 'approve' | 'reject') => {
    await post(`/schedules/${id}/${verdict}`, {
      request,
      plan: verdict === 'approve' ? picked : undefined,
      note: note.trim() || undefined,
    });
    navigate(`/schedules/${id}`);
  }, schedulePath(id));

  const keepsRules = status === 'optimal' || status === 'feasible';
  const isPublished = !isPending && picked === chosen;
  const heading = keepsRules
    ? headingOf(picked + 1, plans.length, isPublished)
    : leastHarmHeading(status);
  const usualTone = isPending ? 'warn' : 'info';
  const actions = mayPlan && !isPublished && (
    <>
      <input
        aria-label="Note"
        placeholder="Note for the history"
        value={note}
        onChange={(event) => setNote(event.target.value)}
      />
      {isPending && (
        <button disabled={decide.isPending} onClick={() => decide.mutate('reject')}>
          Reject
        </button>
      )}
      <button
        className="primary"
        disabled={decide.isPending}
        onClick={() => decide.mutate('approve')}
      >
        {isPending ? 'Approve' : 'Publish this plan'}
      </button>
    </>
  );
  return (
    <>
      <Notice
        tone={keepsRules ? usualTone : 'bad'}
        title={heading}
        lines={offer.data?.reasons}
        actions={actions}
      />
      <Failure error={decide.error} />
      {plans.length > 1 && <Front proposal={proposal} picked={picked} onPick={setPicked} />}
      <Loaded query={offer}>
        {(shown) => (
          <PlanView
            {...shown}
            situation={schedule.situation}
            changes={published && !isPublished ? shown.plan.changes : undefined}
            before={published?.plan.objectives}
            version={schedule.version}
            tense="would"
          />
        )}
      </Loaded>
    </>
  );
}

function headingOf(number: number, plans: number, isPublished: boolean) {
  if (isPublished) {
    return `Plan ${number} is the published one. Pick another to see what it would change.`;
  }
  return plans > 1 ? `Plan ${number} of ${plans} is not published` : 'This plan awaits approval';
}

function leastHarmHeading(status: Proposal['status']) {
  const keeps = status === 'infeasible' ? 'can keep' : 'was found that keeps';
  return `No plan ${keeps} every rule. This one does least harm.`;
}
