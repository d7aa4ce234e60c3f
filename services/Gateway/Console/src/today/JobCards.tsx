import { meterLabel, type Meter } from '../kinds/units';
import { useOpenSchedule } from '../schedule/context';
import { distinct, number } from '../ui/words';
import type { Job } from './jobs';

/** Cards to fill in by hand. Each team's begin on a new page. */
export function JobCards({ jobs }: { jobs: Job[] }) {
  const { schedule } = useOpenSchedule();
  return distinct(jobs.map(({ resource = '' }) => resource)).map((team) => (
    <section key={team} className="job-cards">
      <h2>{team ? `Job cards for ${team}` : 'Job cards'}</h2>
      <p>
        {schedule.name} · revision {schedule.revision}
      </p>
      {jobs
        .filter(({ resource = '' }) => resource === team)
        .map((job) => (
          <JobCard key={job.key} job={job} />
        ))}
    </section>
  ));
}

function JobCard({ job }: { job: Job }) {
  const { clock, profile } = useOpenSchedule();
  const meters = Object.entries(job.items[0]?.meters ?? {}) as [Meter, number][];
  const blanks = [
    ...meters.map(([meter, last]) => `${meterLabel[meter]} (last ${number(last)})`),
    ...(profile.hasMeters ? ['Cost'] : []),
    'Done by',
  ];
  return (
    <article>
      <header>
        <h3>{[job.asset, job.worker].filter(Boolean).join(' · ')}</h3>
        <strong>{clock.describeSlot(job.start, job.end)}</strong>
      </header>
      <ul>
        {job.items.map(({ task, name, due, deadline }) => (
          <li key={task}>
            <i />
            <strong>{name}</strong>
            {due !== null && `Due ${clock.describe(due)}`}
            {deadline !== undefined && `, deadline ${clock.describe(deadline)}`}
          </li>
        ))}
      </ul>
      <div className="blanks">
        {blanks.map((label) => (
          <span key={label}>{label}</span>
        ))}
        <span className="whole">Notes</span>
      </div>
    </article>
  );
}
