import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { get, post } from '../api/client';
import { useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { Tick } from '../ui/fields';
import { Dialog } from '../ui/parts';
import { Failure } from '../ui/states';

type Subscriptions = Api['KeySubscriptions'];

interface Props {
  id: string;
  name: string;
  isRevoked: boolean;
  scheduleNames: Map<string, string>;
  onClose: () => void;
}

/**
 * Shows what was made with a key before it is revoked, since those go on working unless they are
 * revoked too.
 */
export function RevokeKey({ id, name, isRevoked, scheduleNames, onClose }: Props) {
  const [feeds, setFeeds] = useState(false);
  const [webhooks, setWebhooks] = useState(false);
  const path = `/keys/${id}/subscriptions`;
  const made = useQuery({
    queryKey: [path],
    queryFn: ({ signal }) => get<Subscriptions>(path, signal),
    gcTime: 0,
  });
  const revoke = useCommand(() => post(`/keys/${id}/revoke`, { feeds, webhooks }), '/keys');
  const links = (made.data?.feeds ?? []).map((feed) =>
    [scheduleNames.get(feed.schedule) ?? feed.schedule, feed.resource, feed.asset]
      .filter(Boolean)
      .join(': '),
  );
  const receivers = (made.data?.webhooks ?? []).map((webhook) => webhook.url);
  return (
    <Dialog title={isRevoked ? `Made with ${name}` : `Revoke ${name}?`} onClose={onClose}>
      <div className="form">
        {!isRevoked && <p>Whoever uses this key is signed out.</p>}
        {made.data && (
          <p>
            {links.length + receivers.length === 0
              ? 'It has no calendar links and no webhooks.'
              : 'What was made with it goes on working, unless you revoke that too.'}
          </p>
        )}
        {links.length > 0 && (
          <Tick
            label={`Revoke its calendar links (${links.join(', ')})`}
            checked={feeds}
            onChange={setFeeds}
          />
        )}
        {receivers.length > 0 && (
          <Tick
            label={`Revoke its webhooks (${receivers.join(', ')})`}
            checked={webhooks}
            onChange={setWebhooks}
          />
        )}
        <Failure error={revoke.error ?? made.error} />
      </div>
      <footer className="actions">
        <button onClick={onClose}>{isRevoked ? 'Close' : 'Keep it'}</button>
        <button
          className="danger"
          disabled={revoke.isPending || (isRevoked && !feeds && !webhooks)}
          onClick={() => revoke.mutate(undefined, { onSuccess: onClose })}
        >
          Revoke
        </button>
      </footer>
    </Dialog>
  );
}
