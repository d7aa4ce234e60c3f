import { DateTime } from 'luxon';
import { useState } from 'react';
import { faultsOf, post } from '../api/client';
import type { Api } from '../api/types';
import { clockLabel } from '../schedule/SettingsDialog';
import { Choice, Form, Input, Tick, Weekdays } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Card } from '../ui/parts';
import { Failure, Notice } from '../ui/states';
import { weekdays } from '../ui/words';
import { confirmWithinOf } from './confirmWithin';
import { EntryRows, type Entry } from './EntryRows';
import { describeFault, fleetOf, type FleetForm } from './smallFleet';
import { useOpen } from './Samples';

const firstPlanSeconds = 3;

const usualServices: Entry[] = [
  { name: 'Oil change', months: '12', hours: '1' },
  { name: 'Annual inspection', months: '12', hours: '2' },
];

/** A small fleet in one form: one workshop, and the same services for every vehicle. */
export function NewFleet() {
  const [form, setForm] = useState<FleetForm>({
    name: '',
    start: DateTime.now().toISODate(),
    unit: 'km',
    currency: '',
    bays: '1',
    opens: '08:00',
    closes: '17:00',
    days: weekdays.slice(0, 5).join(),
    services: usualServices,
    vehicles: [{}, {}, {}],
  });
  const [followsClock, setFollowsClock] = useState(true);
  const open = useOpen(async () => {
    const problem = fleetOf(form);
    const { id } = await post<Api['Registered']>('/instances', problem);
    return {
      instance: id,
      seconds: firstPlanSeconds,
      confirmWithin: confirmWithinOf(problem),
      clock: followsClock ? 'wall' : 'reports',
    };
  });
  const bind = (name: Exclude<keyof FleetForm, 'services' | 'vehicles'>, label: string) => ({
    label,
    value: form[name],
    onChange: (value: string) => setForm({ ...form, [name]: value }),
  });
  const faults = faultsOf(open.error);
  useTitle('New fleet');
  return (
    <Form className="page" onSubmit={() => open.mutate()}>
      <div className="page-head">
        <div>
          <h1>Start a small fleet</h1>
          <p className="muted">
            Vehicles, services, workshops and holidays can all be added and changed later.
          </p>
        </div>
      </div>
      <Card title="Fleet and workshop">
        <div className="fields padded">
          <Input {...bind('name', 'Name of the fleet')} required />
          <Input {...bind('start', 'Plan from')} required input={{ type: 'date' }} />
          <Choice {...bind('unit', 'Distances in')} options={['km', 'miles']} />
          <Input {...bind('currency', 'Currency')} input={{ placeholder: 'EUR, GBP, USD…' }} />
          <Input {...bind('bays', 'Bays')} required input={{ type: 'number', min: 1, step: 1 }} />
          <Input {...bind('opens', 'Opens')} required input={{ type: 'time' }} />
          <Input {...bind('closes', 'Closes')} required input={{ type: 'time' }} />
          <Weekdays {...bind('days', 'Working days')} />
        </div>
      </Card>
      <Card title="Services" note="Each is due at whichever of its intervals comes first">
        <EntryRows
          noun="service"
          columns={[
            { name: 'name', label: 'Service', isRequired: true },
            { name: 'months', label: 'Every, in months', type: 'number' },
            { name: 'distance', label: `Every, in ${form.unit}`, type: 'number' },
            { name: 'hours', label: 'Takes, in hours', type: 'number', isRequired: true },
            { name: 'cost', label: 'Cost', type: 'number' },
          ]}
          entries={form.services}
          onChange={(services) => setForm({ ...form, services })}
        />
      </Card>
      <Card
        title="Vehicles"
        note={
          'Without a last service, months count from the first day, ' +
          'and distance from 0 in whole intervals'
        }
      >
        <EntryRows
          noun="vehicle"
          columns={[
            { name: 'name', label: 'Vehicle', isRequired: true },
            {
              name: 'odometer',
              label: `Odometer, ${form.unit}`,
              type: 'number',
              isRequired: form.services.some(({ distance }) => distance),
            },
            {
              name: 'perDay',
              label: form.unit === 'km' ? 'Km a day' : 'Miles a day',
              type: 'number',
            },
            { name: 'serviced', label: 'Last serviced', type: 'date' },
          ]}
          entries={form.vehicles}
          onChange={(vehicles) => setForm({ ...form, vehicles })}
        />
      </Card>
      <Tick label={clockLabel} checked={followsClock} onChange={setFollowsClock} />
      {faults.length > 0 ? (
        <Notice
          tone="bad"
          title="Nothing was stored"
          lines={faults.map((fault) => describeFault(fault, form))}
        />
      ) : (
        <Failure error={open.error} />
      )}
      <div className="actions">
        <button className="primary" disabled={open.isPending}>
          Make the plan
        </button>
      </div>
    </Form>
  );
}
