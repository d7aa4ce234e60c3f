import { useState } from 'react';
import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import { meterLabel, type Meter } from '../kinds/units';
import { useFutureCheck } from '../reports/useFutureCheck';
import { useOpenSchedule } from '../schedule/context';
import { Form, Input, Tick } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { Failure } from '../ui/states';
import { number } from '../ui/words';
import { subjectOf, titleOf, type Job } from './jobs';

const amount = { type: 'number', inputMode: 'decimal', min: 0 } as const;
const numberOf = (text?: string) => (text ? Number(text) : undefined);

/**
 * Completes a job's tasks, with the readings and what each really cost. Nothing in it has to be
 * filled in.
 */
export function FinishDialog({
  job,
  at,
  onClose,
}: {
  job: Job;
  at: string | number;
  onClose: () => void;
}) {
  const { clock, profile, schedule, money, send } = useOpenSchedule();
  const tasks = job.items.filter(({ state }) => state !== 'done');
  const meters = Object.entries(tasks[0]?.meters ?? {}) as [Meter, number][];
  const proposed = typeof at === 'number' ? clock.toMomentInput(at) : at;
  const [when, setWhen] = useState(proposed);
  const [readings, setReadings] = useState<Record<string, string>>({});
  const [costs, setCosts] = useState<Record<string, string>>({});
  const [leftOpen, setLeftOpen] = useState<string[]>([]);
  const [note, setNote] = useState('');
  const finished = tasks.filter(({ task }) => !leftOpen.includes(task));
  const future = useFutureCheck(when);

  const command = useCommand(() => {
    const read = Object.fromEntries(meters.map(([meter]) => [meter, numberOf(readings[meter])]));
    const shared = {
      type: 'completed',
      at: when === proposed ? at : when,
      note: note.trim() || undefined,
      ...read,
    };
    const reports = finished.map((item): Report => ({
      ...shared,
      ...subjectOf(item),
      cost: numberOf(costs[item.task]),
    }));
    return send(reports, `Work completed: ${titleOf({ ...job, items: finished })}`);
  });
  const currency = schedule.units.currency ? `, ${schedule.units.currency}` : '';
  return (
    <Dialog title={`Finish ${titleOf(job)}`} onClose={onClose}>
      <Form onSubmit={() => future.passes() && command.mutate(undefined, { onSuccess: onClose })}>
        {tasks.length > 1 && (
          <fieldset>
            <legend>What was done</legend>
            {tasks.map(({ task, name }) => (
              <Tick
                key={task}
                label={name}
                checked={!leftOpen.includes(task)}
                onChange={(isDone) =>
                  setLeftOpen(isDone ? leftOpen.filter((it) => it !== task) : [...leftOpen, task])
                }
              />
            ))}
          </fieldset>
        )}
        <div className="fields">
          {meters.map(([meter, last]) => {
            const isLower = (numberOf(readings[meter]) ?? last) < last;
            return (
              <Input
                key={meter}
                label={meterLabel[meter]}
                hint={
                  isLower
                    ? `That is less than the last reading, ${number(last)}`
                    : `Last read ${number(last)}`
                }
                value={readings[meter] ?? ''}
                onChange={(value) => setReadings({ ...readings, [meter]: value })}
                input={amount}
              />
            );
          })}
          {profile.hasMeters &&
            finished.map(({ task, name, cost }) => (
              <Input
                key={task}
                label={tasks.length > 1 ? `Cost of ${name}${currency}` : `Cost${currency}`}
                hint={cost ? `Usually ${money(cost)}` : undefined}
                value={costs[task] ?? ''}
                onChange={(value) => setCosts({ ...costs, [task]: value })}
                input={amount}
              />
            ))}
          <Input
            label="Finished"
            required
            value={when}
            onChange={setWhen}
            input={{ type: proposed.includes('T') ? 'datetime-local' : 'date' }}
          />
          <Input label="Note" value={note} onChange={setNote} />
        </div>
        {future.question}
        <Failure error={command.error} />
        <footer className="actions">
          <button className="primary" disabled={command.isPending || finished.length === 0}>
            {future.question ? 'Send it anyway' : 'Done'}
          </button>
        </footer>
      </Form>
    </Dialog>
  );
}
