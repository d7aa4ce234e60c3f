import { queryOptions, skipToken, useQuery } from '@tanstack/react-query';
import { useCallback, useEffect, useRef } from 'react';
import { post } from '../api/client';
import { unchanging, useCommand } from '../api/queries';
import type { Report, Schedule } from '../api/schedules';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import type { Clock } from '../time/clock';
import { Failure, Notice, Spinner } from '../ui/states';
import { count } from '../ui/words';
import { useFutureCheck } from './useFutureCheck';

/** Reports that are being tried, and not yet sent. */
export interface Trial {
  reports: Report[];
  /** What they say, where the reports alone do not tell. */
  words?: string;
  onEdit?: () => void;
  onEnd: () => void;
}

const mostListed = 3;

export const whatIfQuery = ({ id }: Schedule, reports?: Report[]) =>
  queryOptions({
    queryKey: ['what-if', id, reports],
    queryFn: reports
      ? ({ signal }) => post<Api['WhatIf']>(`/schedules/${id}/what-if`, reports, signal)
      : skipToken,
    ...unchanging,
  });

/**
 * The answer has no situation, so the parts of it that are drawn are worked out from the reports.
 */
function imagine({ situation, resources }: Schedule, reports: Report[], clock: Clock) {
  const timeOf = (told: unknown) =>
    typeof told === 'string' || typeof told === 'number' ? clock.read(told) : situation.now;
  const now = Math.max(situation.now, ...reports.map(({ at }) => timeOf(at)));
  const of = (wanted: string) => reports.filter(({ type }) => type === wanted);
  const marked = (type: string, mark: boolean) =>
    Object.fromEntries(
      of(type).flatMap(({ task }) => (typeof task === 'string' ? [[task, mark]] : [])),
    );
  const pins = Object.entries({
    ...situation.pins,
    ...marked('pinned', true),
    ...marked('unpinned', false),
  }).filter(([, pin]) => pin);
  const outages = of('resource-down').flatMap(({ resource, from, until }) =>
    resources
      .filter(({ id, group }) => resource === id || resource === group)
      .map(({ id }) => ({
        resource: id,

        from: Math.max(now, timeOf(from)),
        until: timeOf(until),
      })),
  );
  const breakdowns = { ...situation.breakdowns, ...marked('breakdown', true) };
  return {
    ...situation,
    now,
    breakdowns,
    pins: Object.fromEntries(pins),
    outages: [...situation.outages, ...outages],
  };
}

export function useWhatIf(reports?: Report[]) {
  const { schedule, clock } = useOpenSchedule();
  const select = useCallback(
    (answer: Api['WhatIf']) => ({ ...answer, situation: imagine(schedule, reports ?? [], clock) }),
    [schedule, reports, clock],
  );
  return useQuery({ ...whatIfQuery(schedule, reports), select });
}

export function WhatIfBar({
  trial: { reports, words, onEdit, onEnd },
  whatIf,
}: {
  trial: Trial;
  whatIf: ReturnType<typeof useWhatIf>;
}) {
  const context = useOpenSchedule();
  const send = useCommand(() => context.send(reports, words));
  const typedAt = reports.find(({ type }) => type !== 'retracted')?.at;
  const future = useFutureCheck(typeof typedAt === 'string' ? typedAt : undefined);
  const { data, error, isLoading } = whatIf;
  const told = reports.slice(0, mostListed).map((report) => context.describe(report));
  if (reports.length > mostListed) {
    told.push(`and ${count(reports.length - mostListed, 'more report')}`);
  }
  const confirm = useRef<HTMLButtonElement>(null);
  useEffect(() => confirm.current?.focus({ preventScroll: true }), [reports]);
  const isPin = reports.every(({ type }) => type === 'pinned');
  const sendLabel = isPin ? 'Pin it' : 'Send report';
  const actions = (
    <>
      {isLoading && <Spinner />}
      {onEdit && <button onClick={onEdit}>Edit</button>}
      <button onClick={onEnd}>Discard</button>
      <button
        ref={confirm}
        className="primary"
        disabled={send.isPending}
        onClick={() => future.passes() && send.mutate(undefined, { onSuccess: onEnd })}
      >
        {future.question ? 'Send it anyway' : sendLabel}
      </button>
    </>
  );
  return (
    <>
      <div className="what-if">
        <Notice
          tone="info"
          title={isLoading ? 'What if: working it out…' : 'What if: nothing is stored yet'}
          actions={actions}
        >
          {words ?? told.join('; ')}
        </Notice>
      </div>
      {future.question}
      <Failure error={send.error ?? error} />
      {data && !['optimal', 'feasible'].includes(data.status) && (
        <Notice
          tone="bad"
          title={
            data.status === 'infeasible'
              ? 'No plan could keep every rule'
              : 'No plan that keeps every rule was found in time'
          }
          lines={data.reasons}
        />
      )}
      {!!data?.queries.length && <Notice tone="warn" title="To look into" lines={data.queries} />}
    </>
  );
}
