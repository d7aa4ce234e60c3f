import { ChevronLeft, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { useRevision } from '../api/queries';
import { PlanView } from '../plan/PlanView';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { useDebounced } from '../ui/hooks';
import { Loaded } from '../ui/states';
import { Audit } from './Audit';
import { Record } from './Record';
import { RevisionTools } from './RevisionTools';

export function HistoryTab() {
  const { revision: newest } = useOpenSchedule().schedule;
  const [chosen, setChosen] = useState<number>();
  function show(revision: number) {
    setChosen(revision);
    scrollTo(0, 0);
  }
  const record = (
    <>
      <Record onShow={show} />
      <Audit />
    </>
  );
  if (newest === undefined) return <div className="plan">{record}</div>;
  return (
    <Revisions newest={newest} number={chosen ?? newest} onChange={setChosen} record={record} />
  );
}

interface Props {
  newest: number;
  number: number;
  onChange: (revision: number) => void;
  record: ReactNode;
}

function Revisions({ newest, number, onChange, record }: Props) {
  const { schedule } = useOpenSchedule();
  const [other, setOther] = useState(0);
  const settled = useDebounced(number);
  const revision = useRevision(schedule.id, settled, other || settled - 1);
  const isCurrent = revision.data?.revision === number;
  return (
    <>
      <section className="card slider" aria-label="Revisions">
        <div>
          <strong>
            Revision {number} of {newest}
          </strong>
          <p className="muted">
            {isCurrent && revision.data
              ? `Published ${stamp(revision.data.publishedAt)}`
              : 'Loading…'}
          </p>
        </div>
        <div className="slider-track">
          <button
            className="quiet icon"
            aria-label="Earlier revision"
            disabled={number <= 1}
            onClick={() => onChange(number - 1)}
          >
            <ChevronLeft />
          </button>
          <input
            type="range"
            aria-label="Revision"
            min={1}
            max={newest}
            disabled={newest === 1}
            value={number}
            onChange={(event) => onChange(event.target.valueAsNumber)}
          />
          <button
            className="quiet icon"
            aria-label="Later revision"
            disabled={number >= newest}
            onClick={() => onChange(number + 1)}
          >
            <ChevronRight />
          </button>
        </div>
        <label>
          Compare with
          <select
            value={other}
            disabled={newest === 1}
            onChange={(event) => setOther(Number(event.target.value))}
          >
            <option value={0}>the one before</option>
            {Array.from({ length: newest }, (_, index) => (
              <option key={index} value={index + 1}>
                revision {index + 1}
              </option>
            ))}
          </select>
        </label>
        <RevisionTools revision={number} onChange={onChange} />
      </section>
      <Loaded query={revision}>
        {(shown) => (
          <PlanView
            {...shown}
            aside={record}
            situation={shown.schedule.situation}
            version={shown.head.version}
            changes={shown.comparison?.changes}
            before={shown.comparison?.from.objectives}
          />
        )}
      </Loaded>
      {/* A damaged history may have no revision to show, and is when the audit is needed most. */}
      {!revision.data && revision.error && <div className="plan">{record}</div>}
    </>
  );
}
