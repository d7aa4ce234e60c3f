import { Confirm } from '../ui/parts';
import { Notice } from '../ui/states';
import { capital, count } from '../ui/words';
import { discard, isOwn, useOutbox } from './outbox';

/**
 * The reports that this device still holds: those that wait, and those that were refused after
 * waiting.
 */
export function OutboxNotice({ caller }: { caller?: string }) {
  const held = useOutbox().filter(({ isHeld }) => isHeld);
  const own = held.filter((submission) => isOwn(submission, caller));
  const waiting = own.filter(({ refusal }) => refusal === undefined);
  const others = held.length - own.length;
  return (
    <>
      {waiting.length > 0 && (
        <div className="waiting-reports">
          <Notice
            tone="warn"
            title={`${count(waiting.length, 'report')} waiting for a signal`}
            lines={waiting.map(({ words }) => words)}
          >
            <span className="muted">
              Saved on this device, and sent when the signal returns and this page is open.
            </span>
          </Notice>
        </div>
      )}
      {own.map(
        ({ id, words, refusal }) =>
          refusal !== undefined && (
            <Notice
              key={id}
              tone="bad"
              title={`Not accepted: ${words}`}
              actions={
                <Confirm
                  verb="Discard"
                  subject="this report"
                  effect={`“${words}” is removed from this device.`}
                  onConfirm={() => discard(id)}
                />
              }
            >
              {capital(refusal)}
            </Notice>
          ),
      )}
      {others > 0 && (
        <Notice tone="warn" title={`This device holds ${count(others, 'unsent report')}`}>
          Each is sent when the person who made it signs in here again.
        </Notice>
      )}
    </>
  );
}
