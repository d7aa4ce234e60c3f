import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { get } from './client';
import { getOrCached } from './offlineCache';
import type { Report, Schedule } from './schedules';
import type { Api, Retyped } from './types';

/** The document has a schema for the page of each item, all of one shape. */
export type Page<T> = Omit<Api['PageOfInstance'], 'items'> & { items: T[] };

/** Work that the plan does not have has no start. */
export type AgendaItem = Api['AgendaItem'];
export type WorkSpan = Api['WorkSpan'];

export type LogEntry = Retyped<Api['LogEntry'], { report: Report; retracts?: Report }>;

export type AssetView = Retyped<Api['AssetView'], { history: LogEntry[] }>;

export type Query = Record<string, string | number | boolean | undefined>;

export function withQuery(path: string, query: Query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
  return `${path}?${search.toString()}`;
}

/**
 * A part of a schedule, read again with each version; `askedAt` is the least that it takes into
 * account. What is kept under `keepAs` is shown when there is no signal.
 */
export function useWork<T extends object>(
  { id, version }: Schedule,
  part: string,
  query: Query = {},
  keepAs?: string,
) {
  const path = withQuery(`/schedules/${id}/${part}`, query);
  return useQuery({
    queryKey: [path, version],
    queryFn: async () => ({
      ...(await (keepAs ? getOrCached<T>(path, `${id}/${keepAs}`) : get<T>(path))),
      askedAt: version,
    }),
    placeholderData: keepPreviousData,
    gcTime: 20_000,
  });
}

export async function getAll<T>(path: string, query: Query = {}) {
  const items: T[] = [];
  for (let offset: number | undefined = 0; offset !== undefined;) {
    const page: Page<T> = await get<Page<T>>(withQuery(path, { ...query, offset }));
    items.push(...page.items);
    offset = page.next;
  }
  return items;
}
