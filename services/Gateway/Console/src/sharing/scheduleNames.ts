import { useEffect } from 'react';
import { useList } from '../api/queries';
import type { ScheduleSummary } from '../api/schedules';

/** Every schedule's name, by its id. */
export function useScheduleNames() {
  const { data, hasNextPage, isFetching, isError, fetchNextPage } =
    useList<ScheduleSummary>('/schedules');
  useEffect(() => {
    if (hasNextPage && !isFetching && !isError) void fetchNextPage();
  }, [hasNextPage, isFetching, isError, fetchNextPage]);
  return new Map(data?.map(({ id, name }) => [id, name]));
}
