import { useState } from 'react';
import { useCaller } from '../api/queries';
import type { RowState } from '../api/plans';
import { useWork, type AgendaItem, type Page, type Query } from '../api/work';
import { useReportsAhead } from '../outbox/outbox';
import { useOpenSchedule } from '../schedule/context';

const largestPage = 1000;
const states: Record<string, RowState> = { started: 'started', completed: 'done' };

/** The start of a list of work, with the reports from this device that it lacks laid over it. */
export function useAgenda(name: string, query: Query, size: number) {
  const { schedule } = useOpenSchedule();
  const caller = useCaller().data?.id;
  const [limit, setLimit] = useState(size);
  const answer = useWork<Page<AgendaItem>>(schedule, 'agenda', { ...query, limit }, name);
  const ahead = useReportsAhead(schedule.id, answer.data?.askedAt ?? 0, caller);
  const overlay = (item: AgendaItem) =>
    ahead
      .filter(({ task, pass }) => task === item.task && pass === item.pass)
      .reduce(
        (known, { type }) => ({
          ...known,
          state: states[type] ?? known.state,
          isMissed: type === 'missed',
        }),
        item,
      );
  const page = answer.data;
  return {
    data: page?.items.map(overlay),
    error: answer.error,
    refetch: answer.refetch,
    total: page?.total,
    hasNextPage: page?.next !== undefined && limit < largestPage,
    fetchNextPage: () => setLimit(Math.min(largestPage, limit + 100)),
  };
}

export type AgendaList = ReturnType<typeof useAgenda>;
