import { CalendarRange, Plus } from 'lucide-react';
import { useState } from 'react';
import { Link, Redirect } from 'wouter';
import { useList, useMay } from '../api/queries';
import type { ScheduleSummary } from '../api/schedules';
import { profileOf } from '../kinds';
import { StatusBadge } from '../schedule/Status';
import { stamp } from '../time/clock';
import { Tick } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { NextPage } from '../ui/parts';
import { Empty, Loaded } from '../ui/states';
import { count } from '../ui/words';

export function ScheduleList() {
  const [showsArchived, setShowsArchived] = useState(false);
  const schedules = useList<ScheduleSummary>('/schedules', 5000, 'archived=true');
  const mayOpen = useMay('planner', 'everywhere');
  useTitle('Schedules');
  const listed = schedules.data?.filter(({ archived }) => showsArchived || !archived) ?? [];
  if (schedules.data?.length === 0 && !schedules.isFetching && mayOpen) {
    return <Redirect to="/new" replace />;
  }
  return (
    <div className="page">
      <div className="page-head">
        <h1>Schedules</h1>
        <div className="actions">
          {schedules.data?.some(({ archived }) => archived) && (
            <Tick label="Show archived" checked={showsArchived} onChange={setShowsArchived} />
          )}
          {mayOpen && (
            <Link href="/new" className="button primary">
              <Plus /> New schedule
            </Link>
          )}
        </div>
      </div>
      <Loaded query={schedules}>
        {() => (
          <div className="card">
            {listed.length === 0 && (
              <Empty icon={CalendarRange} title="No open schedules">
                A planner can open one.
              </Empty>
            )}
            {listed.map(({ id, name, kind, status, revision, reports, updatedAt, archived }) => {
              const profile = profileOf(kind);
              return (
                <Link
                  key={id}
                  href={`/schedules/${id}${archived ? '' : '/today'}`}
                  className="schedule-row"
                >
                  <span className="emblem">
                    <profile.icon />
                  </span>
                  <span>
                    <strong>{name}</strong>
                    <span className="muted">
                      {[profile.title, revision && `revision ${revision}`, count(reports, 'report')]
                        .filter(Boolean)
                        .join(' · ')}
                    </span>
                  </span>
                  {archived ? (
                    <span className="badge">Archived</span>
                  ) : (
                    <StatusBadge status={status} />
                  )}
                  <span className="muted wide-only">{stamp(updatedAt)}</span>
                </Link>
              );
            })}
            <NextPage list={schedules} />
          </div>
        )}
      </Loaded>
    </div>
  );
}
