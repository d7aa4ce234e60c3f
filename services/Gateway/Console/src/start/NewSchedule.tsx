import { ListPlus } from 'lucide-react';
import { DateTime } from 'luxon';
import { useState } from 'react';
import { Link } from 'wouter';
import { download, post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { profiles } from '../kinds';
import { clockLabel } from '../schedule/SettingsDialog';
import { Form, Input, Tick } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Failure } from '../ui/states';
import { confirmWithinOf } from './confirmWithin';
import type { ProblemPreview } from './Findings';
import { Samples, useOpen } from './Samples';
import { Upload } from './Upload';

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
        <Link href="/new/fleet" className="button">
          <ListPlus /> Start a fleet without a spreadsheet
        </Link>
      </div>
      <section className="card form padded" aria-label="Your own files">
        <Upload>{(problem, files) => <Opening problem={problem} files={files} />}</Upload>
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

function Opening({ problem, files }: { problem: ProblemPreview; files: FormData }) {
  const { kind, calendar } = problem;
  const unit = calendar?.unit ?? 'period';
  const [confirmWithin, setConfirmWithin] = useState(() =>
    String(
      confirmWithinOf({
        kind,
        calendar: calendar && { ...calendar },
        confirmWithin: problem.confirmWithin,
      }),
    ),
  );
  const [name, setName] = useState(problem.name ?? profiles[kind]?.title ?? kind);
  const [followsClock, setFollowsClock] = useState(
    calendar?.start.slice(0, 10) === DateTime.now().toISODate(),
  );
  const [seconds, setSeconds] = useState('10');
  const [isManual, setManual] = useState(false);
  const open = useOpen(async () => ({
    instance: (await post<Api['Registered']>('/instances', files)).id,
    clock: followsClock ? 'wall' : 'reports',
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
      <Tick
        label="Publish a plan only once a planner has approved it"
        checked={isManual}
        onChange={setManual}
      />
      {calendar && <Tick label={clockLabel} checked={followsClock} onChange={setFollowsClock} />}
      <Failure error={open.error} />
      <div className="actions">
        <button className="primary" disabled={open.isPending}>
          Make the plan
        </button>
      </div>
    </Form>
  );
}
