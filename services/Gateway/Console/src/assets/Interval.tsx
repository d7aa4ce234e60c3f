import { Pencil } from 'lucide-react';
import { useState } from 'react';
import { useCommand } from '../api/queries';
import type { Service, Vehicle } from '../kinds/fleetModel';
import { distanceOf } from '../kinds/units';
import { useOpenSchedule } from '../schedule/context';
import { Form } from '../ui/fields';
import { Failure } from '../ui/states';
import { number } from '../ui/words';

/** A service's intervals, which a planner edits where they stand. */
export function Interval({ vehicle, service }: { vehicle: Vehicle; service: Service }) {
  const { schedule, clock, mayPlan, send } = useOpenSchedule();
  const distance = distanceOf(schedule.units);
  const isInDays = service.everyDays !== undefined || !clock.calendar;
  const parts = [
    isInDays
      ? { field: 'everyDays', unit: 'days', value: service.everyDays }
      : { field: 'everyMonths', unit: 'months', value: service.everyMonths },
    vehicle.odometer && {
      field: distance.every,
      unit: distance.unit,
      value: service.everyKm && distance.fromKm(service.everyKm),
    },
    vehicle.hourMeter && { field: 'everyHours', unit: 'hours', value: service.everyHours },
  ].filter((part) => part !== undefined);
  const [typed, setTyped] = useState<Record<string, string>>();
  const save = useCommand(async () => {
    const changed = parts.filter(
      ({ field, value }) => typed?.[field] !== undefined && typed[field] !== String(value ?? ''),
    );
    const intervals = Object.fromEntries(
      changed.map(({ field }) => [field, typed?.[field] ? Number(typed[field]) : null]),
    );
    const at = clock.tell(clock.present(schedule.situation.now));
    if (changed.length > 0) {
      await send([
        { type: 'task-changed', at, task: { vehicle: vehicle.id, id: service.id, ...intervals } },
      ]);
    }
    setTyped(undefined);
  });

  const given = parts.flatMap(({ unit, value }) =>
    value ? `${number(value)} ${value === 1 ? unit.replace(/s$/, '') : unit}` : [],
  );
  const text = given.length > 0 ? `Every ${given.join(' or ')}` : 'Once';
  if (!mayPlan) return text;
  if (!typed) {
    return (
      <button
        className="link editable"
        aria-label={`${text}: edit the interval of ${service.id}`}
        onClick={() => setTyped({})}
      >
        {text} <Pencil />
      </button>
    );
  }
  return (
    <Form className="interval" onSubmit={() => save.mutate()}>
      {parts.map(({ field, unit, value }, index) => (
        <label key={field}>
          <input
            type="number"
            min={1}
            step="any"
            autoFocus={index === 0}
            value={typed[field] ?? value ?? ''}
            onChange={(event) => setTyped({ ...typed, [field]: event.target.value })}
          />
          {unit}
        </label>
      ))}
      <button className="small primary" disabled={save.isPending}>
        Save
      </button>
      <button type="button" className="small quiet" onClick={() => setTyped(undefined)}>
        Cancel
      </button>
      <Failure error={save.error} />
    </Form>
  );
}
