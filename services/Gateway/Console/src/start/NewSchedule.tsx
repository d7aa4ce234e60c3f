import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { download } from '../api/client';
import { queryOf, useCommand } from '../api/queries';
import type { Calendar, JsonObject } from '../api/schedules';
import { profiles } from '../kinds';
import { Form, Input, Tick } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Failure, Loaded } from '../ui/states';
import { confirmWithinOf } from './confirmWithin';
import { Samples, useOpen } from './Samples';
import { Upload, type Imported } from './Upload';

export function NewSchedule() {
  const template = useCommand((kind: string) => download(`/templates/${kind}`));
  useTitle('New schedule');
  return (
    <div className="page">
      <div className="page-head">
        <div>
          <h1>New schedule</h1>
          <p className="muted">Bring your own work, or look around with a made-up sample.</p>
        </div>
      </div>
      <section className="card form padded" aria-label="Your own files">
        <Upload path="/instances">{(imported) => <Opening key={imported.id} imported={imported} />}</Upload>
        <p className="templates muted">
          Workbooks to fill in:
          {Object.keys(profiles).map((kind) => (
            <button key={kind} className="link" onClick={() => template.mutate(kind)}>
              {kind}
            </button>
          ))}
        </p>
        <Failure error={template.error} />
      </section>
      <h2>Start from a sample</h2>
      <Samples />
    </div>
  );
}

function Opening({ imported }: { imported: Imported }) {
  const instance = useQuery(queryOf<{ problem: JsonObject }>(`/instances/${imported.id}`));
  return <Loaded query={instance}>{({ problem }) => <Settings imported={imported} problem={problem} />}</Loaded>;
}

function Settings({ imported, problem }: { imported: Imported; problem: JsonObject }) {
  const unit = (problem.calendar as Calendar | undefined)?.unit ?? 'period';
  const [confirmWithin, setConfirmWithin] = useState(String(confirmWithinOf(problem)));
  const [name, setName] = useState(imported.name);
  const [seconds, setSeconds] = useState('10');
  const [isManual, setManual] = useState(false);
  const open = useOpen(() => ({
    instance: imported.id,
    name,
    seconds: Number(seconds),
    approval: isManual ? 'manual' : 'auto',
    confirmWithin: confirmWithin === '' ? undefined : Number(confirmWithin),
  }));
  return (
    <Form onSubmit={() => open.mutate()}>
      <div className="fields">
        <Input label="Name" value={name} onChange={setName} required />
        <Input
          label="Seconds for the first plan"
          value={seconds}
          onChange={setSeconds}
          required
          input={{ type: 'number', min: 0.01, max: 900 }}
        />
        <Input
          label={`Confirm work within (${unit}s)`}
          hint="Work that nobody reports by then is planned again"
          value={confirmWithin}
          onChange={setConfirmWithin}
          input={{ type: 'number', min: 0 }}
        />
      </div>
      <Tick label="Publish a plan only once a planner has approved it" checked={isManual} onChange={setManual} />
      <Failure error={open.error} />
      <div className="actions">
        <button className="primary" disabled={open.isPending}>
          Make the plan
        </button>
      </div>
    </Form>
  );
}
