import { doneBy } from '../api/plans';
import { useWork, type AgendaItem, type AssetView } from '../api/work';
import { isRetired, type Vehicle } from '../kinds/fleetModel';
import { reportForms } from '../kinds/fleetReports';
import { setupForms } from '../kinds/fleetSetup';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule, useProblem } from '../schedule/context';
import { Card, Paged, Table } from '../ui/parts';
import { Loaded } from '../ui/states';
import { number } from '../ui/words';
import { AssetHistory } from './AssetHistory';
import { DriverLinks } from './DriverLinks';
import { DueBadge } from './DueBadge';
import { Services } from './Services';

/** One vehicle, unit, ship or job: what is coming, and all that has been reported of it. */
export function AssetPage({ asset }: { asset: string }) {
  const { schedule, profile, mayPlan } = useOpenSchedule();
  const view = useWork<AssetView>(schedule, `assets/${encodeURIComponent(asset)}`);
  const vehicle = useProblem(profile.hasMeters === true, schedule.version).data?.vehicles?.find(
    ({ id }) => id === asset,
  );
  const isInFleet = vehicle !== undefined && !isRetired(vehicle, schedule.situation.now);

  // The service knows an asset by its work, which a vehicle without services lacks.
  const query =
    vehicle && view.error && !vehicle.components?.length
      ? { ...view, data: { id: asset, history: [], upcoming: [], askedAt: schedule.version } }
      : view;
  return (
    <>
      <div className="day-head">
        <div>
          <h2>{asset}</h2>
          {vehicle && <VehicleFacts vehicle={vehicle} />}
        </div>
        {isInFleet && <VehicleActions vehicle={vehicle} />}
      </div>
      <Loaded query={query}>
        {({ history, upcoming }) => (
          <>
            {isInFleet ? (
              <Services vehicle={vehicle} upcoming={upcoming} />
            ) : (
              !profile.hasMeters && <Upcoming items={upcoming} />
            )}
            <AssetHistory entries={history} />
          </>
        )}
      </Loaded>
      {isInFleet && mayPlan && <DriverLinks vehicle={asset} />}
    </>
  );
}

function VehicleFacts({ vehicle }: { vehicle: Vehicle }) {
  const { schedule, clock } = useOpenSchedule();
  const { odometer, hourMeter, until } = vehicle;
  const distance = distanceOf(schedule.units);
  const facts = [
    odometer && `${distance.describe(odometer.reading)} on ${clock.describe(odometer.at)}`,
    odometer?.perDay !== undefined && `${distance.describe(odometer.perDay)} a day`,
    hourMeter && `${number(hourMeter.reading)} engine hours`,
    vehicle.class,
    vehicle.site,
    until !== undefined && `Out of the fleet from ${clock.describe(until)}`,
  ];
  return <p className="muted">{facts.filter(Boolean).join(' · ')}</p>;
}

function VehicleActions({ vehicle: { id, site = '', class: kind = '' } }: { vehicle: Vehicle }) {
  const { schedule, mayReport, mayPlan, edit } = useOpenSchedule();
  const { own } = reportForms(schedule.units);
  const setup = setupForms(schedule.units);
  return (
    <div className="actions">
      {mayReport && (
        <button onClick={() => edit(own.fault, { vehicle: id })}>Report a fault</button>
      )}
      {mayReport && (
        <button onClick={() => edit(own.reading, { vehicle: id })}>Add a reading</button>
      )}
      {mayPlan && (
        <button
          onClick={() =>
            edit(setup.changeVehicle, {
              'vehicle.id': id,
              'vehicle.site': site,
              'vehicle.class': kind,
            })
          }
        >
          Edit
        </button>
      )}
      {mayPlan && (
        <button onClick={() => edit(setup.retireVehicle, { vehicle: id })}>Retire</button>
      )}
    </div>
  );
}

function Upcoming({ items }: { items: AgendaItem[] }) {
  const { clock } = useOpenSchedule();
  return (
    <Card title="Open work" note={items.length === 0 && 'None'}>
      <Paged items={items} size={12}>
        {(shown) =>
          shown.length > 0 && (
            <Table columns={['Work', 'Planned', 'Done by', 'Due', 'Status']} className="listing">
              {shown.map((item, index) => (
                <tr key={index}>
                  <td>{item.name}</td>
                  <td>
                    {item.start !== undefined &&
                      clock.describeSpan(item.start, item.end ?? item.start)}
                  </td>
                  <td>{doneBy(item)}</td>
                  <td data-label="due">{item.due !== null && clock.describe(item.due)}</td>
                  <td className="status">
                    <DueBadge item={item} />
                  </td>
                </tr>
              ))}
            </Table>
          )
        }
      </Paged>
    </Card>
  );
}
