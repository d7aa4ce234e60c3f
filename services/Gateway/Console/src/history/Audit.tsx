import { Download, ShieldCheck } from 'lucide-react';
import { download, get } from '../api/client';
import { useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { useOpenSchedule } from '../schedule/context';
import { Card } from '../ui/parts';
import { Failure, Notice, Spinner } from '../ui/states';
import { count } from '../ui/words';

type Verdict = Api['AuditReport'];

export function Audit() {
  const { id } = useOpenSchedule().schedule;
  const audit = useCommand(() => get<Verdict>(`/schedules/${id}/audit`));
  const bundle = useCommand(() => download(`/schedules/${id}/bundle`));
  const verdict = audit.data;
  return (
    <Card title="Audit">
      <div className="form padded">
        <p className="muted">
          Hashes every event again, and checks each revision against the rules of its time.{' '}
          <code>replan audit FILE</code> does the same to the bundle, with no server.
        </p>
        {verdict?.valid === true && (
          <Notice tone="good" title="The history is intact">
            {count(verdict.events, 'event')} and {count(verdict.revisions, 'revision')} checked.
            Last hash: <code>{verdict.head.hash}</code>
          </Notice>
        )}
        {!!verdict?.disagreements.length && (
          <Notice
            tone="info"
            title="Today’s rules judge some of it otherwise than those of its time"
            lines={verdict.disagreements.map(({ version, cause }) => `Event ${version}: ${cause}`)}
          />
        )}
        {verdict?.valid === false && (
          <Notice
            tone="bad"
            title={`The history is damaged from event ${verdict.firstBad ?? 1} on`}
          >
            {verdict.cause}
          </Notice>
        )}
        <Failure error={audit.error ?? bundle.error} />
        <div className="actions">
          <button disabled={audit.isPending} onClick={() => audit.mutate()}>
            {audit.isPending ? <Spinner /> : <ShieldCheck />} Run the audit
          </button>
          <button disabled={bundle.isPending} onClick={() => bundle.mutate()}>
            <Download /> Bundle
          </button>
        </div>
      </div>
    </Card>
  );
}
