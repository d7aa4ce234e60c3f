import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { queryOf, unchanging } from '../api/queries';
import type { Report, Schedule } from '../api/schedules';
import type { Problem, Profile, ReportForm } from '../kinds/profile';
import type { Values } from '../reports/draft';
import type { Clock } from '../time/clock';

/** The open schedule, and what can be done to it from anywhere on its pages. */
export interface OpenSchedule {
  schedule: Schedule;
  profile: Profile;
  clock: Clock;
  mayReport: boolean;
  mayPlan: boolean;
  /** They do the work and plan none of it, so they are spared the solver's terms. */
  isWorker: boolean;
  money: (amount: number) => string;
  /** A report in words. `mistake` is the one that a retraction takes back. */
  describe: (report: Report, mistake?: Report) => string;
  /** A task's id, or a message that holds some, as this person should read it. */
  plain: (text: string) => string;
  /** Opens the report form, filled in as far as the report goes. */
  compose: (report: Report) => void;
  /** Opens one form with these values. */
  edit: (form: ReportForm, values?: Values) => void;
  /** Shows what the reports would do, and offers to send them. */
  preview: (reports: Report[], words?: string) => void;
  /** Sends reports now or, with no signal, later. It fails only if they are refused. */
  send: (reports: Report[], words?: string) => Promise<void>;
}

export const OpenScheduleContext = createContext<OpenSchedule | undefined>(undefined);

export function useOpenSchedule() {
  const context = use(OpenScheduleContext);
  if (!context) throw new Error('No schedule is open.');
  return context;
}

export function useProblem(isNeeded: boolean, version: number) {
  const { schedule } = useOpenSchedule();
  return useQuery({
    ...queryOf<{ problem: Problem }>(`/schedules/${schedule.id}?omit=plan&version=${version}`),
    enabled: isNeeded,
    ...unchanging,
    placeholderData: keepPreviousData,
    select: (answer) => answer.problem,
  });
}
