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
  const [weights, setWeights] = useState<Record<string, string>>({});
  const [alternatives, setAlternatives] = useState('');
  const isFront = objectives.length > 1;
  const weighed = isFront ? objectives.filter((name) => weights[name]) : [];
  const solve = useCommand(
    () =>
      post(`/schedules/${id}/solve`, {
        seconds: Number(seconds),
        method: method || undefined,
        objectives: objectives.length ? objectives : undefined,
        weights: weighed.length
          ? Object.fromEntries(weighed.map((name) => [name, Number(weights[name])]))
          : undefined,
        alternatives: alternatives && !isFront ? Number(alternatives) : undefined,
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
        {isFront ? (
          <fieldset>
            <legend>Weights</legend>
            <div className="fields">
              {objectives.map((name) => (
                <Input
                  key={name}
                  label={`Weight of ${title(name).toLowerCase()}`}
                  value={weights[name] ?? ''}
                  onChange={(weight) => setWeights({ ...weights, [name]: weight })}
                  input={{ type: 'number', min: 0, step: 'any' }}
                />
              ))}
            </div>
            <small className="muted">
              They pick the recommended plan. Leave all empty for the best compromise.
            </small>
          </fieldset>
        ) : (
          <div className="fields">
            <Input
              label="Plans to choose from"
              value={alternatives}
              onChange={setAlternatives}
              hint="Clearly different plans within 5% of the best. Empty for one plan."
              input={{ type: 'number', min: 1, max: 10, step: 1 }}
            />
          </div>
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
