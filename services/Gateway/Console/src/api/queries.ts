import {
  keepPreviousData,
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { ApiError, get } from './client';
import { getOrCached } from './offlineCache';
import type { Chart, Comparison, Revision } from './plans';
import type { Caller, KindInfo, Role, Schedule } from './schedules';
import { onKeyChange } from './session';
import type { Page } from './work';

export const queryClient = new QueryClient({
  defaultOptions: {
    queries: {
      networkMode: 'always',
      retry: (count, error) => count < 2 && error instanceof ApiError && error.isPassing,
    },
    mutations: { networkMode: 'always' },
  },
});

onKeyChange(() => queryClient.clear());

/**
 * For answers that never change, and may be megabytes: they are neither fetched again, compared nor
 * kept for long.
 */
export const unchanging = {
  staleTime: Infinity,
  gcTime: 20_000,
  structuralSharing: false,
} as const;

/** A query's key is its path. */
export const queryOf = <T>(path: string) => ({ queryKey: [path], queryFn: () => get<T>(path) });

export const refresh = (path: string) => queryClient.invalidateQueries({ queryKey: [path] });

export const schedulePath = (id: string) => `/schedules/${id}?omit=problem,plan`;

/** A command, after which the answer at `stalePath` is read again. */
export function useCommand<TResult, TInput = void>(
  run: (input: TInput) => Promise<TResult>,
  stalePath?: string,
) {
  return useMutation({
    mutationFn: run,
    onSettled: () => (stalePath ? refresh(stalePath) : undefined),
  });
}

export function useList<T>(path: string, refetchInterval?: number, query = '') {
  return useInfiniteQuery({
    queryKey: [path, query],
    queryFn: ({ pageParam, signal }) =>
      get<Page<T>>(`${path}?offset=${pageParam}${query && `&${query}`}`, signal),
    initialPageParam: 0,
    getNextPageParam: (page) => page.next,
    select: (data) => data.pages.flatMap((page) => page.items),
    refetchInterval,
  });
}

export const useCaller = () =>
  useQuery({ queryKey: ['/me'], queryFn: () => getOrCached<Caller>('/me'), staleTime: Infinity });

export const roles: Role[] = ['viewer', 'operator', 'planner', 'administrator'];

/** What lies outside any one schedule, `everywhere`, is closed to a key that is limited to some. */
export function useMay(role: Role, scope?: 'everywhere') {
  const caller = useCaller().data;
  return (
    caller !== undefined &&
    roles.indexOf(caller.role) >= roles.indexOf(role) &&
    !(scope && caller.schedules)
  );
}

export const useKinds = () => useQuery({ ...queryOf<KindInfo[]>('/kinds'), staleTime: Infinity });

/**
 * A revision with all that is shown of it, fetched as one so that its parts never disagree on the
 * screen.
 */
export function useRevision(id: string, number: number | undefined, comparedWith: number) {
  const load = <T>(path: string) => queryClient.query({ ...queryOf<T>(path), ...unchanging });
  return useQuery({
    queryKey: ['revision', id, number, comparedWith],
    enabled: number !== undefined,
    placeholderData: keepPreviousData,
    ...unchanging,
    queryFn: async () => {
      const revision = await load<Revision>(`/plans/${id}?revision=${number ?? 1}`);
      const { version } = revision.head;
      const isCompared = comparedWith >= 1 && comparedWith !== number;
      const [schedule, charts, comparison] = await Promise.all([
        load<Schedule>(`${schedulePath(id)}&version=${version}`),
        load<Chart[]>(`/schedules/${id}/charts?version=${version}`),
        isCompared
          ? load<Comparison>(`/plans/${id}/compare?from=${comparedWith}&to=${revision.revision}`)
          : undefined,
      ]);
      return { ...revision, schedule, charts, comparison };
    },
  });
}
