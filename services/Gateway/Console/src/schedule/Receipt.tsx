import { CircleCheck, X } from 'lucide-react';
import { useEffect } from 'react';
import { useCommand } from '../api/queries';
import type { Report } from '../api/schedules';
import { retractionOf } from '../reports/draft';
import { capital } from '../ui/words';
import { useOpenSchedule } from './context';

export interface Sent {
  reports: Report[];
  words: string;
}

const shownMs = 10_000;

/** Says for a moment what was just sent, and offers to take it back. */
export function Receipt({
  sent: { reports, words },
  onClose,
}: {
  sent: Sent;
  onClose: () => void;
}) {
  const { send } = useOpenSchedule();
  const undo = useCommand(() => send(reports.toReversed().map(retractionOf), `Undid: ${words}`));
  useEffect(() => {
    const timer = setTimeout(onClose, shownMs);
    return () => clearTimeout(timer);
  }, [onClose]);
  return (
    <div className="receipt" role="status" aria-label="Sent">
      <CircleCheck />
      <p>{undo.error ? `It cannot be undone. ${capital(undo.error.message)}` : words}</p>
      {reports.every(({ type }) => type !== 'retracted') && (
        <button className="small" disabled={undo.isPending} onClick={() => undo.mutate()}>
          Undo
        </button>
      )}
      <button className="quiet icon" aria-label="Dismiss" onClick={onClose}>
        <X />
      </button>
    </div>
  );
}
