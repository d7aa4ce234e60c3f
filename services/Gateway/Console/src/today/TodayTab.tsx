import { Printer } from 'lucide-react';
import { useState } from 'react';
import { Link } from 'wouter';
import { resources, workers } from '../kinds/forms';
import { alertText } from '../schedule/alertText';
import { useOpenSchedule } from '../schedule/context';
import { Trouble } from '../schedule/PlanTab';
import { Choice } from '../ui/fields';
import { useRemembered } from '../ui/hooks';
import { Notice } from '../ui/states';
import { number } from '../ui/words';
import { DaysJobs, Overdue, ToConfirm, WeekAhead } from './lists';
import { MyReports } from './MyReports';
import { PrintDialog } from './PrintDialog';
import { useAgenda } from './useAgenda';
import { useToday } from './useToday';

/** What needs doing and answering today, by the real clock. */
export function TodayTab() {
  const context = useOpenSchedule();
  const { schedule, profile, clock, isWorker, mayReport } = context;
  const today = useToday();
  const people = workers({ schedule });
  const teams = [...resources({ schedule }), ...people];
  const [remembered, setResource] = useRemembered(`team.${schedule.id}`);
  const resource = teams.includes(remembered) ? remembered : '';
  const [isPrinting, setPrinting] = useState(false);

  const jobs = useAgenda('today', { resource, from: today.start, to: today.end }, 60);
  const toConfirm = useAgenda('unconfirmed', { resource, open: true, endsBy: today.start }, 20);
  const overdue = useAgenda(
    'overdue',
    { resource, open: true, dueBefore: today.overdueBefore },
    10,
  );
  const week = useAgenda(
    'week',
    { resource, open: true, startsFrom: today.end, to: today.weekEnd },
    30,
  );
  const counts = [
    { label: 'Overdue', total: overdue.total, tone: 'bad' },
    { label: 'To confirm', total: toConfirm.total, tone: 'warn' },
    { label: 'Today', total: jobs.total },
    { label: 'This week', total: week.total },
  ];
  const warnings = schedule.alerts.filter(
    ({ type }) => type.startsWith('deadline') || type === 'query',
  );
  const hasQueriedReading =
    profile.hasMeters && warnings.some(({ message }) => message.includes('implausible'));
  return (
    <>
      <div className="day-head">
        <div>
          <h2>{clock.moment(today.now).toFormat('cccc d LLLL')}</h2>
          {today.isBeforePlan && (
            <p className="muted">The plan has not begun, so this is its own current day.</p>
          )}
        </div>
        {profile.teamNoun && (
          <Choice
            label={
              isWorker ? `My ${profile.teamNoun}${people.length > 0 ? ' or name' : ''}` : 'Show'
            }
            blank={`Every ${profile.teamNoun}`}
            options={teams}
            value={resource}
            onChange={setResource}
          />
        )}
        <button className={isWorker ? 'wide-only' : undefined} onClick={() => setPrinting(true)}>
          <Printer /> Print or export
        </button>
      </div>
      {!isWorker && (
        <>
          <Trouble />
          {warnings.length > 0 && (
            <Notice
              tone={warnings.some(({ type }) => type === 'deadline-missed') ? 'bad' : 'warn'}
              title="To look into"
              lines={warnings.slice(0, 50).map((alert) => alertText(alert, context))}
              actions={
                hasQueriedReading &&
                mayReport && (
                  <Link className="button" href={`/schedules/${schedule.id}/readings`}>
                    Go to the readings
                  </Link>
                )
              }
            />
          )}
          <dl className="figures counts" aria-label="Tasks">
            {counts.map(({ label, total, tone }) => (
              <div key={label}>
                <dt>{label}</dt>
                <dd>
                  <b className={total ? tone : undefined}>
                    {total === undefined ? '–' : number(total)}
                  </b>
                </dd>
              </div>
            ))}
          </dl>
        </>
      )}
      <div className="day">
        <div className="column">
          <DaysJobs list={jobs} />
          <WeekAhead list={week} />
        </div>
        <div className="column">
          <ToConfirm list={toConfirm} />
          {!isWorker && <Overdue list={overdue} />}
          {mayReport && <MyReports />}
        </div>
      </div>
      {isPrinting && <PrintDialog resource={resource} onClose={() => setPrinting(false)} />}
    </>
  );
}
