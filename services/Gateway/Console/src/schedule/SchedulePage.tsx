import { useQuery } from '@tanstack/react-query';
import { useCallback, useEffect, useMemo, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { getOrCached } from '../api/offlineCache';
import { schedulePath, useCaller, useMay } from '../api/queries';
import type { Report, Schedule } from '../api/schedules';
import { useLive } from '../api/stream';
import { profileOf } from '../kinds';
import { moneyWriter } from '../kinds/units';
import { submit } from '../outbox/outbox';
import { reportDescriber } from '../reports/describe';
import { withIds, type Draft } from '../reports/draft';
import { ReportDialog } from '../reports/ReportDialog';
import { rememberVisit } from '../start/Home';
import { Clock } from '../time/clock';
import { useInView, useTitle } from '../ui/hooks';
import { Loaded, Notice } from '../ui/states';
import { count } from '../ui/words';
import { OpenScheduleContext, type OpenSchedule } from './context';
import { ExportDialog, NewerExport } from './ExportDialog';
import { Receipt, type Sent } from './Receipt';
import { ScheduleHead, type HeadDialog } from './ScheduleHead';
import { SettingsDialog } from './SettingsDialog';
import { SolveDialog } from './SolveDialog';
import { SolveProgress } from './Status';
import { tabsOf } from './tabs';

interface Place {
  tab?: string;
  asset?: string;
}

export function SchedulePage({ id, ...place }: Place & { id: string }) {
  const query = useQuery({
    queryKey: [schedulePath(id)],
    queryFn: () => getOrCached<Schedule>(schedulePath(id)),
  });
  return (
    <Loaded query={query}>{(schedule) => <LoadedSchedule schedule={schedule} {...place} />}</Loaded>
  );
}

function LoadedSchedule({ schedule, tab = '', asset }: Place & { schedule: Schedule }) {
  const [, navigate] = useLocation();
  const { progress, isOffline } = useLive(schedule.id);
  const [dialog, setDialog] = useState<HeadDialog | Draft>();
  const [trial, setTrial] = useState<{ reports: Report[]; draft?: Draft; words?: string }>();
  const [sent, setSent] = useState<Sent>();
  const caller = useCaller().data;
  const mayReport = useMay('operator') && !schedule.archived;
  const mayPlan = useMay('planner') && !schedule.archived;
  const isWorker = caller?.role === 'operator';
  const { kind, calendar, units, solve } = schedule;
  const clock = useMemo(() => new Clock(calendar, units.hasWholePeriods), [calendar, units]);
  const profile = useMemo(() => profileOf(kind, units), [kind, units]);
  const money = useMemo(() => moneyWriter(units.currency), [units]);
  const describe = useMemo(() => reportDescriber(profile, clock, units), [profile, clock, units]);
  const home = `/schedules/${schedule.id}`;
  useTitle(schedule.name);
  useEffect(() => rememberVisit(schedule.id), [schedule.id]);

  const close = () => setDialog(undefined);
  const closeReceipt = useCallback(() => setSent(undefined), []);
  function showTrial(tried: typeof trial) {
    close();
    setTrial(tried);
    if (tab !== '') navigate(home);
    scrollTo(0, 0);
  }
  async function send(given: Report[], told?: string) {
    const reports = withIds(given);
    const [first] = reports;
    if (!first) return;
    const words =
      told ??
      describe(first) +
        (reports.length > 1 ? `, and ${count(reports.length - 1, 'more report')}` : '');
    const outcome = await submit(first.id, words, {
      schedule: schedule.id,
      sender: caller?.id ?? '',
      reports,
    });
    setSent(outcome === 'sent' ? { reports, words } : undefined);
  }
  const context: OpenSchedule = {
    ...{ schedule, profile, clock, mayReport, mayPlan, isWorker, money, describe, send },
    plain: (text) => (isWorker || tab !== '' ? (profile.plain?.(text) ?? text) : text),
    compose: (report) => setDialog({ report }),
    edit: (form, values) => setDialog({ form, values, isAlone: true }),
    preview: (reports, words) => showTrial({ reports: withIds(reports), words }),
  };

  const editable = trial && {
    ...trial,
    onEdit: trial.draft && (() => setDialog(trial.draft)),
    onEnd: () => setTrial(undefined),
  };
  const tabs = tabsOf(context, editable, asset);
  const shown = tabs.find(({ path }) => path === tab) ?? tabs.find(({ path }) => path === '');
  const currentLink = useInView<HTMLAnchorElement>(shown?.path);
  return (
    <OpenScheduleContext value={context}>
      <ScheduleHead
        isPlanShown={shown?.path === ''}
        onOpen={setDialog}
        onReport={() => setDialog({})}
      />
      <div className="tab-bar">
        <nav aria-label="Schedule">
          {tabs.map(({ path, text }) => (
            <Link
              key={path}
              ref={path === shown?.path ? currentLink : undefined}
              href={path ? `${home}/${path}` : home}
              aria-current={path === shown?.path ? 'page' : undefined}
            >
              {text}
            </Link>
          ))}
        </nav>
        {solve && !isWorker && (
          <SolveProgress
            key={solve.request}
            solve={solve}
            progress={progress?.request === solve.request ? progress : undefined}
          />
        )}
      </div>
      {isOffline && (
        <Notice tone="warn" title="The connection is lost">
          What you see may be out of date. Trying again…
        </Notice>
      )}
      {schedule.instance.hasNewer && dialog !== 'export' && (
        <NewerExport onReview={() => setDialog('export')} />
      )}
      {shown?.content}
      {sent && <Receipt key={sent.reports[0]?.id} sent={sent} onClose={closeReceipt} />}
      {dialog === 'solve' && <SolveDialog onClose={close} />}
      {dialog === 'export' && <ExportDialog onClose={close} />}
      {dialog === 'settings' && <SettingsDialog onClose={close} />}
      {typeof dialog === 'object' && (
        <ReportDialog
          start={dialog}
          onClose={close}
          onSent={() => {
            close();
            setTrial(undefined);
          }}
          onPreview={(reports, draft) => showTrial({ reports, draft })}
        />
      )}
    </OpenScheduleContext>
  );
}
