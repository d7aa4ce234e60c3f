import { Megaphone, RefreshCw, Settings, Upload } from 'lucide-react';
import { useMay } from '../api/queries';
import { Failure, Notice } from '../ui/states';
import { useOpenSchedule } from './context';
import { useChangeSchedule } from './SettingsDialog';
import { StatusBadge } from './Status';

export type HeadDialog = 'solve' | 'export' | 'settings';

interface Props {
  isPlanShown: boolean;
  onOpen: (dialog: HeadDialog) => void;
  onReport: () => void;
}

export function ScheduleHead({ isPlanShown, onOpen, onReport }: Props) {
  const { schedule, profile, clock, mayPlan, mayReport, isWorker } = useOpenSchedule();
  const mayImport = useMay('planner', 'everywhere') && mayPlan;
  const mayRestore = useMay('planner');
  const change = useChangeSchedule();

  // A phone keeps the planner's tools on the plan's own page.
  const planning = isPlanShown ? undefined : 'wide-only';
  return (
    <>
      <div className={`page-head ${isPlanShown && mayPlan ? '' : 'compact'}`}>
        <div>
          <h1>{schedule.name}</h1>
          {(isPlanShown || !isWorker) && (
            <p className={`facts ${planning ?? ''}`}>
              <StatusBadge status={schedule.status} />
              <span>{profile.title}</span>
              {schedule.revision !== undefined && <span>Revision {schedule.revision}</span>}
              {isPlanShown && (
                <span>
                  Now: {clock.describe(schedule.situation.now)}
                  {clock.showsTimes &&
                    schedule.calendar?.timeZone &&
                    ` (${schedule.calendar.timeZone})`}
                </span>
              )}
            </p>
          )}
        </div>
        <div className="actions">
          {mayPlan && (
            <button
              className="quiet icon"
              aria-label="Settings"
              title="Settings"
              onClick={() => onOpen('settings')}
            >
              <Settings />
            </button>
          )}
          {mayImport && profile.takesExports && (
            <button className={planning} onClick={() => onOpen('export')}>
              <Upload className="wide-only" /> Newer export
            </button>
          )}
          {mayPlan && (
            <button className={planning} onClick={() => onOpen('solve')}>
              <RefreshCw className="wide-only" /> Solve again
            </button>
          )}
          {mayReport && (
            <button className="primary" onClick={onReport}>
              <Megaphone /> Report
            </button>
          )}
        </div>
      </div>
      {schedule.archived && (
        <Notice
          tone="info"
          title="This schedule is archived, and takes no reports"
          actions={
            mayRestore && (
              <button onClick={() => change.mutate({ archived: false })}>Restore it</button>
            )
          }
        />
      )}
      <Failure error={change.error} />
    </>
  );
}
