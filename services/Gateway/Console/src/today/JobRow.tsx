import { Check } from 'lucide-react';
import type { ReactNode } from 'react';
import { doneBy } from '../api/plans';
import { AssetLink } from '../assets/AssetLink';
import { useOpenSchedule } from '../schedule/context';
import { namesOf, type Job } from './jobs';

export function JobRow({
  job,
  isToday,
  children,
}: {
  job: Job;
  isToday?: boolean;
  children?: ReactNode;
}) {
  const { clock } = useOpenSchedule();
  const done = job.items.filter(({ state }) => state === 'done');
  const isDone = done.length === job.items.length;
  const isStarted = !isDone && job.items.some(({ state }) => state === 'started');
  const names = namesOf(job);
  const facts = [
    clock.describeSlot(job.start, job.end, isToday),
    doneBy(job),
    !isDone && done.length > 0 && `Done: ${done.map(({ name }) => name).join(', ')}`,
  ];
  return (
    <li>
      <div className="job">
        <p>
          <AssetLink asset={job.asset} /> {names !== job.asset && names}
        </p>
        <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
      </div>
      {isStarted && <span className="badge info">Started</span>}
      {isDone && (
        <span className="badge good">
          <Check /> Done
        </span>
      )}
      {children}
    </li>
  );
}
