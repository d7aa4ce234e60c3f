import { KeyRound } from 'lucide-react';
import { useState } from 'react';
import { post } from '../api/client';
import { roles, useCommand, useList } from '../api/queries';
import type { Api } from '../api/types';
import { stamp } from '../time/clock';
import { Choice, Form, Input } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { NextPage, Secret, Table } from '../ui/parts';
import { Empty, Failure, Loaded } from '../ui/states';
import { title } from '../ui/words';
import { RevokeKey } from './RevokeKey';
import { useScheduleNames } from './scheduleNames';

type Key = Api['KeyView'];

const path = '/keys';

export function KeysPage() {
  const keys = useList<Key>(path);
  const names = useScheduleNames();
  const [name, setName] = useState('');
  const [role, setRole] = useState('operator');
  const [schedule, setSchedule] = useState('');
  const create = useCommand(
    () => post<Key>(path, { name, role, schedules: schedule ? [schedule] : undefined }),
    path,
  );
  const [revoking, setRevoking] = useState<Key>();
  const made = keys.data?.some(({ id, revokedAt }) => id === create.data?.id && !revokedAt)
    ? create.data
    : undefined;
  useTitle('Keys');
  return (
    <div className="page">
      <div className="page-head">
        <div>
          <h1>Keys</h1>
          <p className="muted">
            A viewer reads. An operator also reports. A planner also pins, approves and publishes.
            An administrator also makes keys.
          </p>
        </div>
      </div>
      <div className="card form padded">
        <Form
          className="inline-form"
          onSubmit={() => create.mutate(undefined, { onSuccess: () => setName('') })}
        >
          <Input
            label="Name"
            value={name}
            onChange={setName}
            required
            input={{ placeholder: 'As the history will show it' }}
          />
          <Choice
            label="Role"
            value={role}
            onChange={setRole}
            options={roles.map((each) => [each, title(each)])}
          />
          <Choice
            label="Schedule"
            value={schedule}
            onChange={setSchedule}
            blank="Every schedule"
            options={[...names]}
          />
          <button className="primary" disabled={create.isPending}>
            Make a key
          </button>
        </Form>
        {made?.key && (
          <>
            <Secret label={`The key of ${made.name}. It is shown only once.`} value={made.key} />
            <Secret
              label="A link that signs in with it"
              value={`${location.origin}/#key=${encodeURIComponent(made.key)}`}
            />
          </>
        )}
        <Failure error={create.error} />
      </div>
      <Loaded query={keys}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={KeyRound} title="No keys yet" />
          ) : (
            <div className="card">
              <Table columns={['Name', 'Role', 'Schedules', 'Made', '']}>
                {all.map((key) => (
                  <tr key={key.id}>
                    <td>{key.name}</td>
                    <td>{title(key.role)}</td>
                    <td>
                      {key.schedules?.map((id) => names.get(id) ?? id).join(', ') ??
                        'Every schedule'}
                    </td>
                    <td>{stamp(key.createdAt)}</td>
                    <td className="end">
                      {key.revokedAt && <span className="badge">Revoked</span>}{' '}
                      <button
                        className="small"
                        aria-label={
                          key.revokedAt ? `Links and webhooks of ${key.name}` : `Revoke ${key.name}`
                        }
                        onClick={() => setRevoking(key)}
                      >
                        {key.revokedAt ? 'Links and webhooks' : 'Revoke'}
                      </button>
                    </td>
                  </tr>
                ))}
              </Table>
              <NextPage list={keys} />
            </div>
          )
        }
      </Loaded>
      {revoking && (
        <RevokeKey
          id={revoking.id}
          name={revoking.name}
          isRevoked={Boolean(revoking.revokedAt)}
          scheduleNames={names}
          onClose={() => setRevoking(undefined)}
        />
      )}
    </div>
  );
}
