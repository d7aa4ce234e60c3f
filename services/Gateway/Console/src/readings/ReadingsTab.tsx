import { FileUp, Gauge } from 'lucide-react';
import { useState, type ClipboardEvent, type KeyboardEvent } from 'react';
import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import { isRetired, type Vehicle } from '../kinds/fleetModel';
import { distanceOf, meterLabel, type Meter } from '../kinds/units';
import { useFutureCheck } from '../reports/useFutureCheck';
import { useOpenSchedule, useProblem } from '../schedule/context';
import { Form, Input } from '../ui/fields';
import { Card, Paged, Segments, Table } from '../ui/parts';
import { Empty, Failure, Loaded, Notice } from '../ui/states';
import { count, inOrder, number } from '../ui/words';
import { readingOf, readPasted } from './parse';
import { QueriedReadings } from './QueriedReadings';

export function ReadingsTab() {
  const { schedule } = useOpenSchedule();
  const [showsHours, setShowsHours] = useState(false);
  const { unit } = distanceOf(schedule.units);
  return (
    <Loaded query={useProblem(true, schedule.version)}>
      {({ vehicles: all = [] }) => {
        const vehicles = all
          .filter((it) => !isRetired(it, schedule.situation.now))
          .sort((a, b) => inOrder(a.id, b.id));
        if (vehicles.length === 0) return <Empty icon={Gauge} title="There are no vehicles" />;
        const meter = showsHours ? 'hours' : unit;
        const meters: [Meter, string][] = [
          [unit, 'Odometers'],
          ['hours', 'Engine hours'],
        ];
        return (
          <div className="page">
            <QueriedReadings vehicles={vehicles} />
            {vehicles.some(({ hourMeter }) => hourMeter) && (
              <div className="actions">
                <Segments
                  label="Meter"
                  options={meters}
                  value={meter}
                  onChange={(chosen) => setShowsHours(chosen === 'hours')}
                />
              </div>
            )}
            <Grid key={meter} vehicles={vehicles} meter={meter} />
          </div>
        );
      }}
    </Loaded>
  );
}

function Grid({ vehicles, meter }: { vehicles: Vehicle[]; meter: Meter }) {
  const { schedule, clock, send } = useOpenSchedule();
  const distance = distanceOf(schedule.units);
  const [day, setDay] = useState(() => clock.toDate(clock.present(schedule.situation.now)));
  const [typed, setTyped] = useState(new Map<string, string>());
  const [faults, setFaults] = useState<string[]>([]);
  const future = useFutureCheck(day);
  const ids = vehicles.map(({ id }) => id);
  const filled = [...typed].filter(([, text]) => text.trim() !== '');
  const unreadable = filled.filter(([, text]) => readingOf(text) === undefined).map(([id]) => id);

  const command = useCommand(async () => {
    if (unreadable.length > 0) {
      throw new Error(`These readings are not numbers: ${unreadable.join(', ')}`);
    }
    const at = clock.calendar ? day : Number(day);
    const reports = filled.map(([vehicle, text]): Report => ({
      type: 'meter-read',
      at,
      vehicle,
      [meter]: readingOf(text),
    }));
    await send(reports, reports.length > 1 ? count(reports.length, 'meter reading') : undefined);
    setTyped(new Map());
    setFaults([]);
  });

  function take(text: string, from: number) {
    const pasted = readPasted(text, ids, ids.slice(from), meter);
    setTyped((before) => new Map([...before, ...pasted.readings]));
    setFaults(pasted.faults);
  }
  function paste(event: ClipboardEvent, row: number) {
    const text = event.clipboardData.getData('text');
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    take(text, row);
  }

  const fromFile = (
    <label className="button small">
      <FileUp /> From a file
      <input
        type="file"
        className="unseen"
        accept=".csv,.tsv,.txt"
        onChange={(event) => {
          void event.target.files?.[0]?.text().then((text) => take(text, ids.length));
          event.target.value = '';
        }}
      />
    </label>
  );
  return (
    <Card
      title="New readings"
      note="Type them, or paste one column, or names and readings together"
      tools={fromFile}
      className="readings"
    >
      <Form onSubmit={() => future.passes() && command.mutate()} className="column">
        {faults.length > 0 && (
          <Notice tone="warn" title="Some of it was not taken" lines={faults} />
        )}
        <div>
          <Paged items={vehicles} size={100}>
            {(shown) => (
              <Table
                columns={['Vehicle', 'Last reading', meterLabel[meter], 'Since then']}
                className="figures-table"
              >
                {shown.map(({ id, odometer, hourMeter }, row) => {
                  const state = meter === 'hours' ? hourMeter : odometer;
                  const last =
                    state && (meter === 'hours' ? state.reading : distance.fromKm(state.reading));
                  const text = typed.get(id) ?? '';
                  const reading = readingOf(text);
                  const isUnreadable = text.trim() !== '' && reading === undefined;
                  const added =
                    reading === undefined || last === undefined ? undefined : reading - last;
                  return (
                    <tr key={id}>
                      <td>{id}</td>
                      <td>
                        {last !== undefined && number(last)}
                        {state && (
                          <small className="wide-only">
                            {' '}
                            on {clock.describe(Math.floor(state.at))}
                          </small>
                        )}
                      </td>
                      <td>
                        <input
                          aria-label={`Reading of ${id}`}
                          aria-invalid={isUnreadable}
                          inputMode="decimal"
                          enterKeyHint="next"
                          autoComplete="off"
                          value={text}
                          onChange={(event) => setTyped(new Map(typed).set(id, event.target.value))}
                          onPaste={(event) => paste(event, row)}
                          onKeyDown={step}
                        />
                      </td>
                      <td className={isUnreadable || (added ?? 0) < 0 ? 'bad' : 'muted'}>
                        {isUnreadable
                          ? 'Not a number'
                          : added !== undefined && `${added < 0 ? '' : '+'}${number(added)}`}
                      </td>
                    </tr>
                  );
                })}
              </Table>
            )}
          </Paged>
        </div>
        <footer className="column">
          {future.question}
          <Failure error={command.error} />
          <div className="inline-form">
            <Input
              label="Read on"
              required
              value={day}
              onChange={setDay}
              input={{ type: clock.calendar ? 'date' : 'number' }}
            />
            <button className="primary" disabled={command.isPending || filled.length === 0}>
              {future.question ? 'Send them anyway' : sendLabel(filled.length)}
            </button>
          </div>
        </footer>
      </Form>
    </Card>
  );
}

/** Enter and the arrows move between rows, as in a spreadsheet. */
function step(event: KeyboardEvent<HTMLInputElement>) {
  if (!['Enter', 'ArrowDown', 'ArrowUp'].includes(event.key)) return;
  event.preventDefault();
  const row = event.currentTarget.closest('tr');
  (event.key === 'ArrowUp' ? row?.previousElementSibling : row?.nextElementSibling)
    ?.querySelector('input')
    ?.focus();
}

function sendLabel(readings: number) {
  return readings > 0 ? `Send ${count(readings, 'reading')}` : 'Send readings';
}
