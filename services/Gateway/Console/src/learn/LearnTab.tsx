import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { FileUp, Hourglass } from 'lucide-react';
import { useState } from 'react';
import { faultsOf, get, post } from '../api/client';
import type { Api } from '../api/types';
import { withQuery } from '../api/work';
import { useOpenSchedule } from '../schedule/context';
import { Choice, Input, Tick } from '../ui/fields';
import { useDebounced } from '../ui/hooks';
import { Card, Paged } from '../ui/parts';
import { Empty, Failure, Loading, Notice } from '../ui/states';
import { Durations } from './Durations';
import { LifeCard } from './LifeCard';

const typingMs = 400;
const lifeCardsAtOnce = 8;

const ageUnits: [string, string][] = [
  ['days', 'Days'],
  ['km', 'Kilometres'],
  ['miles', 'Miles'],
  ['hours', 'Engine hours'],
];

interface Upload {
  form: FormData;
  names: string;
  /** Tells one upload from the next of the same files. */
  time: number;
}

/** Lives and durations, from the schedule's own reports or from uploaded spreadsheets. */
export function LearnTab() {
  const { schedule, profile, mayPlan } = useOpenSchedule();
  const [options, setOptions] = useState({ by: '', cost: '', failureCost: '', pool: false });
  const [upload, setUpload] = useState<Upload>();
  const query = useDebounced(options, typingMs);
  const fit = useQuery({
    queryKey: ['fit', schedule.id, upload?.time ?? schedule.revision, query],
    queryFn: ({ signal }) =>
      upload
        ? post<Api['FitResult']>(withQuery('/fit', query), upload.form, signal)
        : get<Api['FitResult']>(withQuery(`/schedules/${schedule.id}/fit`, query), signal),
    placeholderData: keepPreviousData,
    refetchOnWindowFocus: false,
  });

  function take(files: File[]) {
    const form = new FormData();
    for (const file of files) form.append('file', file);
    setUpload({ form, names: files.map(({ name }) => name).join(', '), time: Date.now() });
  }

  const sources = mayPlan && (
    <>
      {upload && (
        <button className="small" onClick={() => setUpload(undefined)}>
          From this schedule
        </button>
      )}
      <label className="button small">
        <FileUp /> From spreadsheets
        <input
          type="file"
          multiple
          className="unseen"
          accept=".csv,.tsv,.txt,.xlsx,.xls"
          onChange={(event) => {
            if (event.target.files?.length) take([...event.target.files]);
            event.target.value = '';
          }}
        />
      </label>
    </>
  );
  const money = { type: 'number', min: 0 };
  const faults = faultsOf(fit.error).map(({ path, message }) => `${path}: ${message}`);
  return (
    <>
      {profile.hasMeters && (
        <Card
          title="How long parts last"
          note={`From ${upload?.names ?? 'this schedule’s reports'}`}
          tools={sources}
        >
          <div className="inline-form padded">
            <Choice
              label="Count age in"
              blank="Its own unit"
              options={ageUnits}
              value={options.by}
              onChange={(by) => setOptions({ ...options, by })}
            />
            <Input
              label="A failure costs, on top of its repair"
              input={money}
              value={options.failureCost}
              onChange={(failureCost) => setOptions({ ...options, failureCost })}
            />
            <Input
              label="A planned service costs"
              input={{ ...money, placeholder: 'As recorded' }}
              value={options.cost}
              onChange={(cost) => setOptions({ ...options, cost })}
            />
            <Tick
              label="All classes together"
              checked={options.pool}
              onChange={(pool) => setOptions({ ...options, pool })}
            />
          </div>
        </Card>
      )}
      {faults.length > 0 ? (
        <Notice tone="bad" title="This cannot be fitted" lines={faults} />
      ) : (
        <Failure error={fit.error} retry={fit.refetch} />
      )}
      {fit.isLoading && <Loading />}
      {fit.data && <Findings result={fit.data} isStale={fit.isPlaceholderData} />}
    </>
  );
}

function Findings({ result, isStale }: { result: Api['FitResult']; isStale: boolean }) {
  const { groups, durations, notes } = result;
  const withMostToSay = groups.toSorted(
    (a, b) => Number(!!b.recommendation) - Number(!!a.recommendation) || b.failures - a.failures,
  );
  return (
    <>
      {groups.length + durations.length === 0 && (
        <Empty icon={Hourglass} title="Nothing to learn from yet">
          Report when work starts, when it is completed, and what breaks down.
        </Empty>
      )}
      <Paged items={withMostToSay} size={lifeCardsAtOnce}>
        {(shown) =>
          shown.map((group) => (
            <LifeCard
              key={[group.service, group.class, group.advice].join()}
              group={group}
              isStale={isStale}
            />
          ))
        }
      </Paged>
      {durations.length > 0 && <Durations lines={durations} />}
      {notes.length > 0 && <Notice tone="info" title="What was assumed" lines={notes} />}
    </>
  );
}
