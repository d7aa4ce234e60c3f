import { useLocation } from 'wouter';
import { get, post } from '../api/client';
import { queryClient, useCommand } from '../api/queries';
import type { Sample } from '../api/schedules';
import type { Api } from '../api/types';
import { profiles } from '../kinds';
import { Failure, Spinner } from '../ui/states';
import { confirmWithinOf } from './confirmWithin';

/** Samples are small, and a newcomer should not wait. */
const sampleSeconds = 3;

/** Opens a schedule with the settings that `prepare` gives, and goes to it. */
export function useOpen<TInput = void>(prepare: (input: TInput) => object | Promise<object>) {
  const [, navigate] = useLocation();
  return useCommand(async (input: TInput) => {
    const { id } = await post<Api['ScheduleCreated']>('/schedules', await prepare(input));
    queryClient.removeQueries({ queryKey: ['/schedules'] });
    navigate(`/schedules/${id}`);
  });
}

export function Samples() {
  const open = useOpen(async (kind: string) => {
    const { problem } = await get<Sample>(`/samples/${kind}`);
    const { id } = await post<Api['Registered']>('/instances', problem);
    return { instance: id, seconds: sampleSeconds, confirmWithin: confirmWithinOf(problem) };
  });
  return (
    <>
      <Failure error={open.error} />
      <div className="samples">
        {Object.entries(profiles).map(([kind, profile]) => (
          <button key={kind} disabled={open.isPending} onClick={() => open.mutate(kind)}>
            <span className="emblem">
              {open.isPending && open.variables === kind ? <Spinner /> : <profile.icon />}
            </span>
            <span>
              <strong>{profile.title}</strong>
              <span className="muted">{profile.summary}</span>
            </span>
          </button>
        ))}
      </div>
    </>
  );
}
