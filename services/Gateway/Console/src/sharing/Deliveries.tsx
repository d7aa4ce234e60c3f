import { Inbox } from 'lucide-react';
import { post } from '../api/client';
import { refresh, useCommand, useList } from '../api/queries';
import type { Api } from '../api/types';
import { stamp } from '../time/clock';
import { NextPage, Table } from '../ui/parts';
import { Empty, Failure, Loaded } from '../ui/states';
import { title } from '../ui/words';

type Delivery = Api['DeliveryView'];

const tones = { pending: 'warn', delivered: 'good', failed: 'bad' };

export function Deliveries({ path, names }: { path: string; names: Map<string, string> }) {
  const deliveries = useList<Delivery>(path, 2000);
  const again = useCommand(
    (id: string) => post(`${path}/${id}/redeliver`).then(() => refresh('/webhooks')),
    path,
  );
  return (
    <Loaded query={deliveries}>
      {(all) =>
        all.length === 0 ? (
          <Empty icon={Inbox} title="Nothing sent yet">
            The next revision will be.
          </Empty>
        ) : (
          <>
            <Failure error={again.error} />
            <Table columns={['Message', 'Status', 'Attempts', '']}>
              {all.map(({ id, schedule, revision, status, nextAttempt, attempts }) => (
                <tr key={id}>
                  <td>
                    {names.get(schedule) ?? schedule}, revision {revision}
                  </td>
                  <td>
                    <span className={`badge ${tones[status]}`}>{title(status)}</span>
                  </td>
                  <td className="whole">
                    {attempts.map(({ at, status: code, error }, index) => (
                      <p key={index}>
                        {stamp(at)}: {code ? `answered ${code}` : error}
                      </p>
                    ))}
                    {nextAttempt && <p className="muted">Next: {stamp(nextAttempt)}</p>}
                  </td>
                  <td className="end">
                    <button
                      className="small"
                      disabled={again.isPending}
                      onClick={() => again.mutate(id)}
                    >
                      Send again
                    </button>
                  </td>
                </tr>
              ))}
            </Table>
            <NextPage list={deliveries} />
          </>
        )
      }
    </Loaded>
  );
}
