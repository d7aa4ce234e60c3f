import { useState } from 'react';
import type { Api } from '../api/types';
import { useWork } from '../api/work';
import { useOpenSchedule } from '../schedule/context';
import { Choice, Input, Tick } from '../ui/fields';
import { Card } from '../ui/parts';
import { EventLog } from './EventLog';
import { ReportList } from './ReportList';

/** Who did what: every event, or the reports that a filter picks. */
export function Record({ onShow }: { onShow: (revision: number) => void }) {
  const { schedule, profile, clock } = useOpenSchedule();
  const [showsAll, setShowsAll] = useState(false);
  const [filter, setFilter] = useState({ actor: '', asset: '', from: '', to: '' });
  const { actors = [], assets = [] } =
    useWork<Api['ReportPage']>(schedule, 'reports', { limit: 1 }).data ?? {};
  const isFiltered = Object.values(filter).some(Boolean);
  const bind = (name: keyof typeof filter, label: string) => ({
    label,
    value: filter[name],
    onChange: (value: string) => setFilter({ ...filter, [name]: value }),
  });
  const type = clock.calendar ? 'date' : 'number';
  return (
    <Card
      title="Who did what"
      tools={!isFiltered && <Tick label="Every event" checked={showsAll} onChange={setShowsAll} />}
    >
      <div className="filters padded">
        <Choice {...bind('actor', 'Person')} blank="Anyone" options={actors} />
        <Choice {...bind('asset', profile.assetNoun)} blank="Any" options={assets} />
        <Input {...bind('from', 'Happened from')} input={{ type }} />
        <Input {...bind('to', 'Up to')} input={{ type }} />
      </div>
      {isFiltered ? (
        <ReportList filter={filter} />
      ) : (
        <EventLog showsAll={showsAll} onShow={onShow} />
      )}
    </Card>
  );
}
