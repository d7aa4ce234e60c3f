import { Plus } from 'lucide-react';
import type { AgendaItem } from '../api/work';
import type { Service, Vehicle } from '../kinds/fleetModel';
import { reportForms, withoutOccurrence } from '../kinds/fleetReports';
import { setupForms } from '../kinds/fleetSetup';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule } from '../schedule/context';
import { Card, Table } from '../ui/parts';
import { number } from '../ui/words';
import { DueBadge } from './DueBadge';
import { Interval } from './Interval';

/** A vehicle's services and open faults, the one that is due first at the top. */
export function Services({ vehicle, upcoming }: { vehicle: Vehicle; upcoming: AgendaItem[] }) {
  const { schedule, mayPlan, edit } = useOpenSchedule();
  const rows = (vehicle.components ?? [])
    .map((service) => ({
      service,
      place: upcoming.findIndex(
        ({ task }) => withoutOccurrence(task) === withoutOccurrence(`${vehicle.id}/${service.id}`),
      ),
    }))
    .filter(({ place }) => place >= 0)
    .sort((a, b) => a.place - b.place);
  const add = mayPlan && (
    <button
      className="small"
      onClick={() => edit(setupForms(schedule.units).addService, { 'task.vehicle': vehicle.id })}
    >
      <Plus /> Add a service
    </button>
  );
  return (
    <Card title="Services" note={rows.length === 0 && 'None'} tools={add}>
      {rows.length > 0 && (
        <Table
          columns={['Service', 'Interval', 'Last done', 'Due', 'Booked', 'Status', '']}
          className="listing"
        >
          {rows.map(({ service, place }) => {
            const next = upcoming[place];
            return (
              next && (
                <ServiceRow key={service.id} vehicle={vehicle} service={service} next={next} />
              )
            );
          })}
        </Table>
      )}
    </Card>
  );
}

function ServiceRow({
  vehicle,
  service,
  next,
}: {
  vehicle: Vehicle;
  service: Service;
  next: AgendaItem;
}) {
  const { schedule, clock, mayPlan, edit } = useOpenSchedule();
  const distance = distanceOf(schedule.units);
  const { lastRepair, lastKm, dueKm, dueHours } = service;
  const dueReadings = [
    dueKm !== undefined && distance.describe(dueKm),
    dueHours !== undefined && `${number(dueHours)} hours`,
  ].filter(Boolean);
  return (
    <tr>
      <td>{next.name}</td>
      <td className="whole">
        {service.fault ? (
          <span className="muted">Fault</span>
        ) : (
          <Interval vehicle={vehicle} service={service} />
        )}
      </td>
      <td data-label="Last done" className="whole">
        {lastRepair !== undefined && clock.describe(lastRepair)}
        {lastKm !== undefined && <small> at {distance.describe(lastKm)}</small>}
      </td>
      <td data-label="Due" className="whole">
        {next.due !== null && clock.describe(next.due)}
        {dueReadings.length > 0 && <small> or at {dueReadings.join(' or ')}</small>}
      </td>
      <td data-label="Booked" className="whole">
        {next.start === undefined
          ? next.includedIn && 'with a larger service'
          : clock.describe(next.start)}
      </td>
      <td className="status">
        <DueBadge item={next} />
      </td>
      <td className="end">
        {mayPlan && (
          <div className="actions">
            <button
              className="small"
              aria-label={`Postpone ${next.name}`}
              onClick={() =>
                edit(reportForms(schedule.units).own.postponement, {
                  task: `${vehicle.id}/${service.id}`,
                })
              }
            >
              Postpone
            </button>
            <button
              className="small"
              aria-label={`Change ${next.name}`}
              onClick={() =>
                edit(setupForms(schedule.units).changeService, {
                  'task.vehicle': vehicle.id,
                  'task.id': service.id,
                })
              }
            >
              Change
            </button>
          </div>
        )}
      </td>
    </tr>
  );
}
