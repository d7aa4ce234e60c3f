import type { AgendaItem } from '../api/work';
import type { Clock } from '../time/clock';
import { count } from '../ui/words';

/** The tasks that one team does on one asset at one time. */
export interface Job {
  key: string;
  asset?: string;
  resource?: string;
  worker?: string;
  start: number;
  end: number;
  items: AgendaItem[];
}

export function jobsOf(items: AgendaItem[]) {
  const jobs = new Map<string, Job>();
  for (const item of items) {
    const { asset, resource, worker, start, end } = item;
    if (start === undefined || end === undefined) continue;
    const key = JSON.stringify([asset, resource, start, end]);
    const job = jobs.get(key) ?? { key, asset, resource, worker, start, end, items: [] };
    job.items.push(item);
    jobs.set(key, job);
  }
  return [...jobs.values()];
}

export const namesOf = (job: Job) => job.items.map(({ name }) => name).join(', ');

export function titleOf(job: Job) {
  const names = namesOf(job);
  return job.asset === undefined || job.asset === names ? names : `${job.asset}: ${names}`;
}

export const subjectOf = ({ task, pass }: AgendaItem) => ({ task, pass });

export function overdueBy(due: number, now: number, clock: Clock) {
  const delay = clock.hasWholeDays
    ? count(Math.floor(now) - Math.floor(due), clock.unit)
    : clock.describeLength(now - due);
  return `${delay} overdue`;
}
