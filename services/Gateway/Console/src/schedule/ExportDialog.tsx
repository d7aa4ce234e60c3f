import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { useState } from 'react';
import { post } from '../api/client';
import { queryOf, refresh, schedulePath, useCommand, useMay } from '../api/queries';
import type { Api } from '../api/types';
import { Upload } from '../start/Upload';
import { useRemembered } from '../ui/hooks';
import { Dialog } from '../ui/parts';
import { Failure, Notice } from '../ui/states';
import { useOpenSchedule } from './context';
import { ExportChanges } from './ExportChanges';

/** Says that an export waits, until it is applied or this browser is told to let it be. */
export function NewerExport({ onReview }: { onReview: () => void }) {
  const { schedule, profile, mayPlan } = useOpenSchedule();
  const mayApply = useMay('planner', 'everywhere') && mayPlan && profile.takesExports === true;
  const path = `/instances/${schedule.instance.id}`;
  const newest = useQuery({ ...queryOf<Api['InstanceView']>(path), enabled: mayApply, gcTime: 0 })
    .data?.version;
  const [dismissed, dismiss] = useRemembered(`dismissed.${schedule.id}`);
  if (newest === undefined || String(newest) === dismissed) return null;
  const actions = (
    <>
      <button onClick={onReview}>Review it</button>
      <button
        className="quiet icon"
        aria-label="Dismiss the export"
        onClick={() => dismiss(String(newest))}
      >
        <X />
      </button>
    </>
  );
  return (
    <Notice
      tone="info"
      title="A newer export has been imported, and is not applied to this schedule"
      actions={actions}
    />
  );
}

/** Brings the schedule in line with a newer export, after showing the reports that this takes. */
export function ExportDialog({ onClose }: { onClose: () => void }) {
  const { id, instance, calendar, units } = useOpenSchedule().schedule;
  const [isWaiting, setWaiting] = useState(instance.hasNewer);
  const store = useCommand((files: FormData) =>
    post<Api['Registered']>(`/instances/${instance.id}/versions`, files),
  );

  // The schedule learns of a stored export a moment later, and through no event of its own.
  function leave() {
    void refresh(schedulePath(id));
    onClose();
  }
  return (
    <Dialog title="Apply a newer export" onClose={leave} isWide>
      {store.data || isWaiting ? (
        <>
          <p className="muted">
            {!store.data && 'This is the export that was imported last. '}
            <button
              className="link"
              onClick={() => {
                store.reset();
                setWaiting(false);
              }}
            >
              Use other files
            </button>
          </p>
          <ExportChanges version={store.data?.version} onApplied={onClose} />
        </>
      ) : (
        <Upload calendar={calendar} distanceUnit={units.distance}>
          {(_, files) => (
            <footer className="actions">
              <Failure error={store.error} />
              <button
                className="primary"
                disabled={store.isPending}
                onClick={() => store.mutate(files)}
              >
                Show what it changes
              </button>
            </footer>
          )}
        </Upload>
      )}
    </Dialog>
  );
}
