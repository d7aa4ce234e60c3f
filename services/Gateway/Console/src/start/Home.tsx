import { useQuery } from '@tanstack/react-query';
import { Redirect } from 'wouter';
import { getOrCached } from '../api/offlineCache';
import type { ScheduleSummary } from '../api/schedules';
import type { Page } from '../api/work';
import { Loaded } from '../ui/states';

const stored = 'replan.schedule';

export const rememberVisit = (id: string) => localStorage.setItem(stored, id);

/** Opens on today's work: of the schedule that was last open here, or of the only one. */
export function Home() {
  const schedules = useQuery({
    queryKey: ['home'],
    queryFn: () => getOrCached<Page<ScheduleSummary>>('/schedules'),
    gcTime: 0,
  });
  return (
    <Loaded query={schedules}>
      {({ items }) => {
        const usual =
          items.length === 1
            ? items[0]
            : items.find(({ id }) => id === localStorage.getItem(stored));
        return <Redirect to={usual ? `/schedules/${usual.id}/today` : '/schedules'} replace />;
      }}
    </Loaded>
  );
}
