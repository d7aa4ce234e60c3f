import { useQuery } from '@tanstack/react-query';
import { CircleCheck, Link2Off } from 'lucide-react';
import { useState } from 'react';
import { ApiError, getWithLink } from '../api/client';
import { useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { submit, useOutbox } from '../outbox/outbox';
import { OutboxNotice } from '../outbox/OutboxNotice';
import { newId } from '../reports/draft';
import { Form, TextArea } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Empty, Failure } from '../ui/states';

const longestDescription = 200;

/** All that a driver's link opens. It needs no sign-in, and works with no signal. */
export function FaultPage({ link }: { link: string }) {
  const [description, setDescription] = useState('');
  const linked = useQuery({
    queryKey: ['fault-link', link],
    queryFn: () => getWithLink<Api['LinkedVehicle']>(link),
  });
  const vehicle = linked.data?.vehicle;
  const send = useCommand(async (drivable: boolean) => {
    const fault = {
      id: newId(),
      description: description.trim().replace(/\s+/g, ' '),
      drivable,
      noticed: new Date().toISOString(),
    };
    await submit(fault.id, `Fault: ${fault.description}`, { link, fault });
    setDescription('');
    return fault.id;
  });
  const isHeld = useOutbox().some(({ id }) => id === send.data);
  useTitle('Report a fault');

  const isRevoked = linked.error instanceof ApiError && linked.error.status === 404;
  return (
    <main className="driver">
      <h1>Report a fault{vehicle && ` on ${vehicle}`}</h1>
      <OutboxNotice />
      {isRevoked && (
        <Empty icon={Link2Off} title="This link no longer works">
          Ask the office for a new one.
        </Empty>
      )}
      {!isRevoked && send.isSuccess && (
        <>
          {!isHeld && (
            <div role="status">
              <Empty icon={CircleCheck} title="Thank you. The workshop has your report." />
            </div>
          )}
          <button onClick={() => send.reset()}>Report another fault</button>
        </>
      )}
      {!isRevoked && !send.isSuccess && (
        <Form
          className="card form padded"
          onSubmit={(button) => send.mutate(button === 'drivable')}
        >
          <TextArea
            label="What is wrong?"
            hint="In your own words"
            rows={4}
            required
            prose={{ maxLength: longestDescription }}
            value={description}
            onChange={setDescription}
          />
          <Failure error={send.error} />
          <button value="drivable" className="primary" disabled={send.isPending}>
            Send: I can still drive it
          </button>
          <button value="stranded" className="danger" disabled={send.isPending}>
            Send: it cannot be driven
          </button>
        </Form>
      )}
    </main>
  );
}
