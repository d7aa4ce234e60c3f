import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Plus, SearchX } from 'lucide-react';
import { useDeferredValue, useState } from 'react';
import type { Api } from '../api/types';
import { getAll } from '../api/work';
import { isRetired } from '../kinds/fleetModel';
import { setupForms } from '../kinds/fleetSetup';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule, useProblem } from '../schedule/context';
import { finderAmong } from '../ui/find';
import { Card, Paged, Search, Table } from '../ui/parts';
import { Empty, Loaded } from '../ui/states';
import { count, distinct } from '../ui/words';
import { AssetLink } from './AssetLink';
import { DueBadge } from './DueBadge';

export function AssetsTab() {
  const { schedule, profile, clock, mayPlan, edit } = useOpenSchedule();
  const [typed, setTyped] = useState('');
  const wanted = useDeferredValue(typed);
  const path = `/schedules/${schedule.id}/assets`;
  const nextWork = useQuery({
    queryKey: [path, schedule.version],
    queryFn: async () =>
      new Map((await getAll<Api['AssetSummary']>(path)).map(({ id, next }) => [id, next])),
    placeholderData: keepPreviousData,
    gcTime: 20_000,
  });

  // A vehicle without work is in the fleet all the same.
  const fleet = useProblem(profile.hasMeters === true, schedule.version).data?.vehicles ?? [];
  const vehicles = new Map(fleet.map((vehicle) => [vehicle.id, vehicle]));
  const all = distinct([...(nextWork.data?.keys() ?? []), ...vehicles.keys()]);
  const found = all.filter(finderAmong(wanted, all));
  const hasOdometers = fleet.some(({ odometer }) => odometer);
  const distance = distanceOf(schedule.units);
  const tools = (
    <>
      <Search value={typed} onChange={setTyped} />
      {profile.hasMeters && mayPlan && (
        <button onClick={() => edit(setupForms(schedule.units).addVehicle)}>
          <Plus /> Add a vehicle
        </button>
      )}
    </>
  );
  return (
    <Card
      title={`${profile.assetNoun}s`}
      note={count(all.length, profile.assetNoun.toLowerCase())}
      tools={tools}
    >
      <Loaded query={nextWork}>
        {(next) =>
          found.length === 0 ? (
            <Empty icon={SearchX} title={wanted ? 'Nothing matches' : 'There is no work yet'} />
          ) : (
            <Paged items={found} size={50}>
              {(shown) => (
                <Table
                  columns={[
                    profile.assetNoun,
                    ...(hasOdometers ? ['Odometer'] : []),
                    'Next work',
                    'Due',
                    'Booked',
                    'Status',
                  ]}
                  className="listing"
                >
                  {shown.map((id) => {
                    const item = next.get(id);
                    const vehicle = vehicles.get(id);
                    const hasLeft =
                      vehicle !== undefined && isRetired(vehicle, schedule.situation.now);
                    return (
                      <tr key={id}>
                        <td>
                          <AssetLink asset={id} />
                        </td>
                        {hasOdometers && (
                          <td className="wide-only">
                            {vehicle?.odometer && distance.describe(vehicle.odometer.reading)}
                          </td>
                        )}
                        <td>{item?.name}</td>
                        <td data-label="due">
                          {typeof item?.due === 'number' && clock.describe(item.due)}
                        </td>
                        <td className="wide-only">
                          {item?.start !== undefined && clock.describe(item.start)}
                        </td>
                        <td className="status">
                          {hasLeft ? (
                            <span className="badge">Retired</span>
                          ) : (
                            item && <DueBadge item={item} />
                          )}
                        </td>
                      </tr>
                    );
                  })}
                </Table>
              )}
            </Paged>
          )
        }
      </Loaded>
    </Card>
  );
}
