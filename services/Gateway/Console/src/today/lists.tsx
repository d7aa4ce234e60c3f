import { useState } from 'react';
import { useCommand } from '../api/queries';
import { AssetLink } from '../assets/AssetLink';
import { useOpenSchedule } from '../schedule/context';
import { Card, NextPage } from '../ui/parts';
import { Failure, Loaded } from '../ui/states';
import { FinishDialog } from './FinishDialog';
import { JobRow } from './JobRow';
import { jobsOf, overdueBy, subjectOf, titleOf, type Job } from './jobs';
import type { AgendaList } from './useAgenda';
import { useToday } from './useToday';

const openTasks = (job: Job) => job.items.filter(({ state }) => state !== 'done');

const headings = { started: 'Work started', completed: 'Work completed', missed: 'Work missed' };

/** Reports the same of all of a job's open tasks. */
function useReportJob() {
  const { send } = useOpenSchedule();
  return useCommand(
    ({ job, type, at }: { job: Job; type: keyof typeof headings; at: string | number }) => {
      const reports = openTasks(job).map((item) => ({ type, at, ...subjectOf(item) }));
      return send(reports, `${headings[type]}: ${titleOf(job)}`);
    },
  );
}

export function DaysJobs({ list }: { list: AgendaList }) {
  const { clock, schedule, mayReport, isWorker } = useOpenSchedule();
  const [finishing, setFinishing] = useState<Job>();
  const command = useReportJob();
  const now = () => clock.tell(clock.present(schedule.situation.now));
  const start = (job: Job) => command.mutate({ job, type: 'started', at: now() });
  return (
    <Card title={isWorker ? 'My jobs today' : 'Today’s jobs'} className="first">
      <Failure error={command.error} />
      <Loaded query={list}>
        {(items) => (
          <ul className="rows jobs">
            {items.length === 0 && <li className="muted">No work is planned for today.</li>}
            {jobsOf(items).map((job) => {
              const isStarted = job.items.some(
                ({ state }) => state === 'started' || state === 'done',
              );
              return (
                <JobRow key={job.key} job={job} isToday>
                  {mayReport && openTasks(job).length > 0 && (
                    <div className="actions">
                      {!isStarted && (
                        <button
                          aria-label={`Start ${titleOf(job)}`}
                          disabled={command.isPending}
                          onClick={() => start(job)}
                        >
                          Start
                        </button>
                      )}
                      <button
                        className={isStarted ? 'primary' : undefined}
                        aria-label={`Finish ${titleOf(job)}`}
                        onClick={() => setFinishing(job)}
                      >
                        Finish
                      </button>
                    </div>
                  )}
                </JobRow>
              );
            })}
          </ul>
        )}
      </Loaded>
      <NextPage list={list} />
      {finishing && (
        <FinishDialog job={finishing} at={now()} onClose={() => setFinishing(undefined)} />
      )}
    </Card>
  );
}

export function ToConfirm({ list }: { list: AgendaList }) {
  const { clock, schedule, mayReport } = useOpenSchedule();
  const [finishing, setFinishing] = useState<Job>();
  const command = useReportJob();
  const jobs = jobsOf(
    list.data?.filter(({ state, isMissed }) => state !== 'done' && !isMissed) ?? [],
  );
  if (jobs.length === 0 && !list.error && !list.hasNextPage) return null;

  const answer = (job: Job, type: 'completed' | 'missed', at: string | number) =>
    command.mutate({ job, type, at });
  return (
    <Card title="Did this happen?" note="Planned, and not reported" className="second">
      <Failure error={command.error ?? list.error} />
      <ul className="rows jobs">
        {jobs.map((job) => (
          <JobRow key={job.key} job={job}>
            {mayReport && (
              <div className="actions">
                <button
                  aria-label={`Yes, as planned: ${titleOf(job)}`}
                  disabled={command.isPending}
                  onClick={() => answer(job, 'completed', clock.tellEnd(job.end))}
                >
                  Yes
                </button>
                <button
                  aria-label={`No: ${titleOf(job)}`}
                  disabled={command.isPending}
                  onClick={() =>
                    answer(job, 'missed', clock.tell(clock.present(schedule.situation.now)))
                  }
                >
                  No
                </button>
                <button
                  className="quiet"
                  aria-label={`Details of ${titleOf(job)}`}
                  onClick={() => setFinishing(job)}
                >
                  Details
                </button>
              </div>
            )}
          </JobRow>
        ))}
      </ul>
      <NextPage list={list} />
      {finishing && (
        <FinishDialog
          job={finishing}
          at={clock.tellEnd(finishing.end)}
          onClose={() => setFinishing(undefined)}
        />
      )}
    </Card>
  );
}

export function Overdue({ list }: { list: AgendaList }) {
  const { clock } = useOpenSchedule();
  const today = useToday();

  function describeBooking(start?: number, includedIn?: string) {
    if (start === undefined) return includedIn ? 'Part of a larger service' : 'Not booked yet';
    const booked = start < today.start ? 'Was booked' : 'Booked';
    return `${booked} for ${clock.describeNear(start, today.now)}`;
  }

  return (
    <Card title="Overdue" className="second">
      <Loaded query={list}>
        {(items) => (
          <ul className="rows jobs">
            {items.length === 0 && <li className="muted">Nothing is overdue.</li>}
            {items.map(({ task, asset, name, due, start, includedIn }, index) => (
              <li key={`${task} ${index}`}>
                <div className="job">
                  <p>
                    <AssetLink asset={asset} /> {name !== asset && name}
                  </p>
                  <p className="muted">{describeBooking(start, includedIn)}</p>
                </div>
                <span className="badge bad">{overdueBy(due ?? 0, today.now, clock)}</span>
              </li>
            ))}
          </ul>
        )}
      </Loaded>
      <NextPage list={list} />
    </Card>
  );
}

export function WeekAhead({ list }: { list: AgendaList }) {
  return (
    <Card title="This week" note="The next seven days" className="third">
      <Loaded query={list}>
        {(items) => (
          <ul className="rows jobs">
            {items.length === 0 && (
              <li className="muted">No work is planned for the next seven days.</li>
            )}
            {jobsOf(items).map((job) => (
              <JobRow key={job.key} job={job} />
            ))}
          </ul>
        )}
      </Loaded>
      <NextPage list={list} />
    </Card>
  );
}
