import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { get } from './client';
import { getKept } from './kept';
import type { RowState } from './plans';
import type { Report, Schedule } from './schedules';

export interface Page<T> {
  items: T[];
  total: number;
  next?: number;
}

/** Work that the plan does not have has no start. */
export interface AgendaItem {
  task: string;
  pass?: number;
  asset?: string;
  name: string;
  resource?: string;
  start?: number;
  end?: number;
  due: number | null;
  deadline?: number;
  state: RowState | null;
  isOnTime?: boolean;
  isMissed?: boolean;
  includedIn?: string;
  cost?: number;
  /** The last reading of each meter, by the field in which a report gives one. */
  meters?: Record<string, number>;
}

export interface WorkSpan {
  resource?: string;
  start: number;
  end: number;
  cost?: number;
  isOnTime?: boolean;
}

export interface LogEntry {
  version: number;
  time: string;
  actor: string;
  id: string;
  type: string;
  at: number;
  task?: string;
  asset?: string;
  name?: string;
  report: Report;
  isRetracted?: boolean;
  retracts?: Report;
  work?: { due?: number; planned?: WorkSpan; actual: WorkSpan };
}

export interface AssetView {
  history: LogEntry[];
  upcoming: AgendaItem[];
}

export type Query = Record<string, string | number | boolean | undefined>;

export function withQuery(path: string, query: Query) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== '');
  return `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString()}`;
}

/**
 * A part of a schedule, read again with each version; `askedAt` is the least that it takes into account. What is kept
 * under `keepAs` is shown when there is no signal.
 */
export function useWork<T extends object>({ id, version }: Schedule, part: string, query: Query = {}, keepAs?: string) {
  const path = withQuery(`/schedules/${id}/${part}`, query);
  return useQuery({
    queryKey: [path, version],
    queryFn: async () => ({ ...(await (keepAs ? getKept<T>(path, `${id}/${keepAs}`) : get<T>(path))), askedAt: version }),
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
