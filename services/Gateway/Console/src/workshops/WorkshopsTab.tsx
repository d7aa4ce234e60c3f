import { CalendarOff, Plus, X } from 'lucide-react';
import { useCommand } from '../api/queries';
import { type Workshop } from '../kinds/fleetModel';
import { setupForms } from '../kinds/fleetSetup';
import { useOpenSchedule, useProblem } from '../schedule/context';
import { Card, Paged, Table } from '../ui/parts';
import { Failure, Loaded } from '../ui/states';
import { capital, count, inOrder, weekdays } from '../ui/words';

export function WorkshopsTab() {
  const { schedule, mayPlan, edit } = useOpenSchedule();
  const forms = setupForms(schedule.units);
  return (
    <div className="page">
      {mayPlan && (
        <div className="actions">
          <button onClick={() => edit(forms.addHoliday)}>
            <CalendarOff /> Add a holiday
          </button>
          <button
            onClick={() =>
              edit(forms.addWorkshop, { 'workshop.workingDays': weekdays.slice(0, 5).join() })
            }
          >
            <Plus /> Add a workshop
          </button>
        </div>
      )}
      <Loaded query={useProblem(true, schedule.version)}>
        {({ workshops = [], holidays = [] }) =>
          workshops.map((workshop) => (
            <WorkshopCard key={workshop.id} workshop={workshop} fleetHolidays={holidays} />
          ))
        }
      </Loaded>
    </div>
  );
}

function WorkshopCard({
  workshop,
  fleetHolidays,
}: {
  workshop: Workshop;
  fleetHolidays: number[];
}) {
  const { schedule, clock, mayPlan, money, edit, send } = useOpenSchedule();
  const {
    id,
    teams,
    opens,
    closes,
    workingDays,
    setupCost,
    holidays = [],
    closures = [],
    repairs,
  } = workshop;
  const now = clock.present(schedule.situation.now);
  const isAhead = (day: number) => day >= Math.floor(now);
  const reopen = useCommand((day: number) =>
    send(
      [
        {
          type: 'workshop-changed',
          at: clock.tell(now),
          workshop: { id, holidays: holidays.filter((other) => other !== day) },
        },
      ],
      `${id} is open on ${clock.describe(day)}`,
    ),
  );
  const takes = (days: number, hours?: number) =>
    hours === undefined ? count(days, 'day') : count(hours, 'hour');
  const facts = [
    count(teams, schedule.units.hasWholePeriods ? 'team' : 'bay'),
    workingDays?.map(capital).join(', ') ?? 'Every day',
    opens && closes && `${opens} – ${closes}`,
    `Each visit adds ${takes(workshop.setupTime, workshop.setupHours)} and ${money(setupCost)}`,
  ];
  const current = {
    id,
    teams,
    opens,
    closes,
    setupCost,
    setupTime: workshop.setupTime,
    setupHours: workshop.setupHours,
    workingDays,
  };
  const values = Object.fromEntries(
    Object.entries(current).map(([name, value]) => [`workshop.${name}`, String(value ?? '')]),
  );
  const otherDays = [
    ...fleetHolidays.filter(isAhead).map((day) => clock.describe(day)),
    ...closures.filter(({ to }) => to > now).map(({ from, to }) => clock.describeSpan(from, to)),
  ];
  const change = mayPlan && (
    <button
      className="small"
      aria-label={`Edit ${id}`}
      onClick={() => edit(setupForms(schedule.units).changeWorkshop, values)}
    >
      Edit
    </button>
  );
  return (
    <Card title={id} tools={change}>
      <div className="form padded">
        <p className="muted">{facts.filter(Boolean).join(' · ')}</p>
        <div className="actions" role="group" aria-label="Holidays">
          <strong>Closed on</strong>
          {holidays.filter(isAhead).map((day) => (
            <span key={day} className="chip">
              {clock.describe(day)}
              {mayPlan && (
                <button
                  className="quiet icon"
                  aria-label={`Open on ${clock.describe(day)}`}
                  disabled={reopen.isPending}
                  onClick={() => reopen.mutate(day)}
                >
                  <X />
                </button>
              )}
            </span>
          ))}
          {otherDays.map((text) => (
            <span key={text} className="chip">
              {text}
            </span>
          ))}
          {!holidays.some(isAhead) && otherDays.length === 0 && (
            <span className="muted">no coming holiday</span>
          )}
        </div>
        <Failure error={reopen.error} />
      </div>
      <Paged items={Object.entries(repairs).sort(([a], [b]) => inOrder(a, b))} size={8}>
        {(shown) =>
          shown.length > 0 && (
            <Table columns={['Price list', 'Takes', 'Costs']} className="figures-table">
              {shown.map(([service, { time, hours, cost }]) => (
                <tr key={service}>
                  <td>{service}</td>
                  <td>{takes(time, hours)}</td>
                  <td>{money(cost)}</td>
                </tr>
              ))}
            </Table>
          )
        }
      </Paged>
    </Card>
  );
}
