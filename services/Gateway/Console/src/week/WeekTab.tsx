import { CalendarOff, ChevronLeft, ChevronRight } from 'lucide-react';
import { useState } from 'react';
import type { Plan } from '../api/plans';
import { useRevision } from '../api/queries';
import { singleResources } from '../kinds/forms';
import { LeftOut } from '../plan/LeftOut';
import { useOpenSchedule } from '../schedule/context';
import { Trouble } from '../schedule/PlanTab';
import { Card, Paged } from '../ui/parts';
import { Empty, Loaded } from '../ui/states';
import { count, number } from '../ui/words';
import { DaySheet } from './DaySheet';
import { dayName, daysInWeek, dayStarts, hoursOf, jobsIn, weekOf, type TeamDay } from './week';

/** The published plan as a table of teams and days. */
export function WeekTab() {
  const { schedule } = useOpenSchedule();
  const { id, revision } = schedule;
  const published = useRevision(id, revision, (revision ?? 0) - 1);
  return (
    <>
      <Trouble />
      {revision === undefined ? (
        <Empty icon={CalendarOff} title="Nothing is published yet">
          The week comes with the first published plan.
        </Empty>
      ) : (
        <Loaded query={published}>{({ plan }) => <Week plan={plan} />}</Loaded>
      )}
    </>
  );
}

function Week({ plan }: { plan: Plan }) {
  const { schedule, clock } = useOpenSchedule();
  const [weeksLater, setWeeksLater] = useState(0);
  const [opened, setOpened] = useState<TeamDay>();
  const { now } = schedule.situation;

  // A plan that lies wholly in the past opens on its last day, and not on an empty week.
  const lastStart = Math.max(now, plan.assignments.at(-1)?.start ?? now);
  const today = Math.min(clock.present(now), lastStart);
  const first = clock.startOfDay(today, weeksLater * daysInWeek);
  const starts = dayStarts(clock, first);
  const days = starts.slice(0, -1);
  const end = clock.startOfDay(first, daysInWeek);
  const week = weekOf(singleResources({ schedule }), plan.assignments, starts);
  const jobs = jobsIn(plan.assignments);
  const jobsLater = jobs.filter((row) => row.start >= end).length;

  // The sheet follows a re-plan that is published while it is open.
  const sheet = week.flat().find(({ team, day }) => team === opened?.team && day === opened.day);
  const tools = (
    <>
      <button
        className="small"
        disabled={!jobs.some((row) => row.start < first)}
        onClick={() => setWeeksLater(weeksLater - 1)}
      >
        <ChevronLeft /> Earlier
      </button>
      <button
        className="small"
        disabled={jobsLater === 0 && weeksLater >= 0}
        onClick={() => setWeeksLater(weeksLater + 1)}
      >
        Later <ChevronRight />
      </button>
    </>
  );
  return (
    <div className="column">
      <Card
        title="The week"
        note={jobsLater > 0 && `${count(jobsLater, 'job')} after these days`}
        tools={tools}
      >
        <Paged items={week} size={50}>
          {(shown) => (
            <table className="week">
              <thead>
                <tr>
                  <th>Team</th>
                  {days.map((day, index) => (
                    <th key={day}>
                      {dayName(clock, day)}
                      <span className="muted">
                        {count(jobsIn(week.flatMap((own) => own[index]?.rows ?? [])).length, 'job')}
                      </span>
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {shown.map((own) => (
                  <tr key={own[0]?.team}>
                    <th scope="row">{own[0]?.team}</th>
                    {own.map((teamDay) => (
                      <td key={teamDay.day}>
                        {teamDay.rows.length > 0 && (
                          <DayButton teamDay={teamDay} onOpen={() => setOpened(teamDay)} />
                        )}
                      </td>
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Paged>
      </Card>
      <LeftOut work={plan.unassigned} />
      {sheet && <DaySheet teamDay={sheet} onClose={() => setOpened(undefined)} />}
    </div>
  );
}

function DayButton({
  teamDay: { team, day, rows },
  onOpen,
}: {
  teamDay: TeamDay;
  onOpen: () => void;
}) {
  const { schedule, clock } = useOpenSchedule();
  const jobs = jobsIn(rows);
  const done = jobs.filter((row) => row.state === 'done').length;
  const alerted = jobs.filter((row) =>
    schedule.alerts.some(({ task }) => task === row.task),
  ).length;
  return (
    <button title={`${team}, ${dayName(clock, day)}`} onClick={onOpen}>
      <span className="day-name">{dayName(clock, day)}</span>
      <strong>{count(jobs.length, 'job')}</strong>
      <span className="muted">{hoursOf(clock, rows)}</span>
      {done > 0 && <span className="badge good">{number(done)} done</span>}
      {alerted > 0 && <span className="badge warn">{count(alerted, 'alert')}</span>}
    </button>
  );
}
