import { useState } from 'react';
import { patch } from '../api/client';
import { refresh, schedulePath, useCommand } from '../api/queries';
import { Form, Input, Tick } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { Failure } from '../ui/states';
import { useOpenSchedule } from './context';

export const clockLabel = 'Follow the real clock, and refuse reports from the future';

export function useChangeSchedule() {
  const { id } = useOpenSchedule().schedule;
  return useCommand(async (change: object) => {
    await patch(`/schedules/${id}`, change);
    void refresh('/schedules');
  }, schedulePath(id));
}

export function SettingsDialog({ onClose }: { onClose: () => void }) {
  const { schedule } = useOpenSchedule();
  const [name, setName] = useState(schedule.name);
  const [isManual, setManual] = useState(schedule.settings.approval === 'manual');
  const [followsClock, setFollowsClock] = useState(schedule.settings.clock === 'wall');
  const change = useChangeSchedule();
  const save = (button?: string) => {
    const settings = {
      name,
      approval: isManual ? 'manual' : 'auto',
      clock: followsClock ? 'wall' : 'reports',
    };
    change.mutate(button === 'archive' ? { archived: true } : settings, { onSuccess: onClose });
  };
  return (
    <Dialog title="Settings" onClose={onClose}>
      <Form onSubmit={save}>
        <Input label="Name" required value={name} onChange={setName} />
        <Tick
          label="Publish a plan only once a planner has approved it"
          checked={isManual}
          onChange={setManual}
        />
        {schedule.calendar && (
          <Tick label={clockLabel} checked={followsClock} onChange={setFollowsClock} />
        )}
        <p className="muted">
          An archived schedule takes no reports and leaves the list. It keeps its history, and can
          be restored.
        </p>
        <Failure error={change.error} />
        <footer className="actions">
          <button type="button" disabled={change.isPending} onClick={() => save('archive')}>
            Archive
          </button>
          <button className="primary" disabled={change.isPending}>
            Save
          </button>
        </footer>
      </Form>
    </Dialog>
  );
}
