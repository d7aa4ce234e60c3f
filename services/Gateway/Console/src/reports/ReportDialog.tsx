import { useQuery } from '@tanstack/react-query';
import { Braces, Ellipsis } from 'lucide-react';
import { useState } from 'react';
import { queryOf } from '../api/queries';
import type { Report, Sample } from '../api/schedules';
import type { ReportForm } from '../kinds/profile';
import { useOpenSchedule } from '../schedule/context';
import { Dialog } from '../ui/parts';
import { valuesOf, withIds, type Draft } from './draft';
import { ReportEditor } from './ReportEditor';

interface Props {
  start: Draft;
  onClose: () => void;
  onSent: () => void;
  onPreview: (reports: Report[], draft?: Draft) => void;
}

/** More forms than this are split into the everyday ones and the rest. */
const longestList = 16;

export function ReportDialog({ start, onClose, onSent, onPreview }: Props) {
  const { schedule, profile, clock, mayPlan, isWorker } = useOpenSchedule();
  const [showsAll, setShowsAll] = useState(!isWorker);
  const [draft, setDraft] = useState<Draft>(() => {
    const ofType = profile.forms.filter(({ type }) => type === start.report?.type);
    const form =
      ofType.find(({ fields }) => fields.some(({ path }) => path === 'task')) ?? ofType[0];
    return form && start.report ? { form, values: valuesOf(start.report, form, clock) } : start;
  });
  const { form } = draft;
  const offered = profile.forms
    .filter(({ type }) => mayPlan || !['pinned', 'unpinned'].includes(type))
    .filter(({ isOffered }) => isOffered?.(schedule) ?? true)
    .filter(({ isEveryday }) => showsAll || isEveryday);
  const isLong = offered.length > longestList;
  const tile = (each: ReportForm) => (
    <button
      key={each.title}
      className={offered.indexOf(each) < 2 ? 'usual' : undefined}
      onClick={() => setDraft({ form: each })}
    >
      <each.icon />
      {each.title}
    </button>
  );
  return (
    <Dialog
      title={form === 'json' ? 'Any report' : (form?.title ?? 'What happened?')}
      onClose={onClose}
    >
      {form ? (
        <ReportEditor
          form={form}
          start={draft.values}
          onBack={draft.isAlone ? undefined : () => setDraft({})}
          onSent={onSent}
          onPreview={(reports, values) => onPreview(reports, { ...draft, values })}
        />
      ) : (
        <>
          {isLong && (
            <div className="tiles">{offered.filter(({ isEveryday }) => isEveryday).map(tile)}</div>
          )}
          {isLong && <h3 className="muted">Or change what is planned</h3>}
          <div className="tiles">
            {offered.filter(({ isEveryday }) => !isLong || !isEveryday).map(tile)}
            {showsAll ? (
              <button onClick={() => setDraft({ form: 'json' })}>
                <Braces />
                Other, as JSON
              </button>
            ) : (
              <button onClick={() => setShowsAll(true)}>
                <Ellipsis />
                Something else
              </button>
            )}
          </div>
          <SampleReports onPick={(report) => onPreview(withIds([{ ...report, id: undefined }]))} />
        </>
      )}
    </Dialog>
  );
}

/** On a schedule that was opened from a sample, the reports that come with the sample. */
function SampleReports({ onPick }: { onPick: (report: Report) => void }) {
  const { schedule, profile, describe } = useOpenSchedule();
  const sample = useQuery({
    ...queryOf<Sample>(`/samples/${schedule.kind}`),
    enabled: profile.forms.length > 0,
    staleTime: Infinity,
  }).data;
  if (sample?.problem.name !== schedule.name || !sample.reports) return null;
  return (
    <div className="suggestions">
      <h3>Or try one of this sample’s</h3>
      {sample.reports.map((report) => (
        <button key={report.id} className="link" onClick={() => onPick(report)}>
          {describe(report)}
        </button>
      ))}
    </div>
  );
}
