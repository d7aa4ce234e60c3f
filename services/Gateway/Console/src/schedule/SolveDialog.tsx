import { useState } from 'react';
import { post } from '../api/client';
import { schedulePath, useCommand, useKinds } from '../api/queries';
import { Choice, Form, Input, Tick } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { Failure } from '../ui/states';
import { title } from '../ui/words';
import { useOpenSchedule } from './context';

export function SolveDialog({ onClose }: { onClose: () => void }) {
  const { id, kind, settings, objectives: offered, revision } = useOpenSchedule().schedule;
  const methods = useKinds().data?.find(({ name }) => name === kind)?.methods ?? [];
  const [seconds, setSeconds] = useState(String(settings.seconds));
  const [method, setMethod] = useState('');
  const [objectives, setObjectives] = useState<string[]>([]);
  const [isFree, setFree] = useState(false);
  const solve = useCommand(
    () =>
      post(`/schedules/${id}/solve`, {
        seconds: Number(seconds),
        method: method || undefined,
        objectives: objectives.length ? objectives : undefined,
        changeCost: isFree ? 0 : undefined,
      }),
    schedulePath(id),
  );
  return (
    <Dialog title="Solve again" onClose={onClose}>
      <Form onSubmit={() => solve.mutate(undefined, { onSuccess: onClose })}>
        <div className="fields">
          <Input
            label="Seconds to search"
            value={seconds}
            onChange={setSeconds}
            required
            input={{ type: 'number', min: 0.01, max: 900 }}
          />
          <Choice
            label="Method"
            value={method}
            onChange={setMethod}
            blank="As usual"
            options={methods.map(({ name }) => name)}
            hint={methods.find(({ name }) => name === method)?.summary}
          />
        </div>
        {offered.length > 1 && (
          <fieldset>
            <legend>Objectives</legend>
            <div className="fields">
              {offered.map(({ name }) => (
                <Tick
                  key={name}
                  label={title(name)}
                  checked={objectives.includes(name)}
                  onChange={(isOn) =>
                    setObjectives(
                      isOn ? [...objectives, name] : objectives.filter((it) => it !== name),
                    )
                  }
                />
              ))}
            </div>
            <small className="muted">
              Tick none for the usual one, or several to choose among their trade-offs.
            </small>
          </fieldset>
        )}
        {revision !== undefined && (
          <Tick
            label="Move as much as it takes: changes cost nothing"
            checked={isFree}
            onChange={setFree}
          />
        )}
        <Failure error={solve.error} />
        <footer className="actions">
          <button className="primary" disabled={solve.isPending}>
            Solve
          </button>
        </footer>
      </Form>
    </Dialog>
  );
}
