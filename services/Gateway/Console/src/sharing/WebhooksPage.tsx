import { Webhook as WebhookIcon } from 'lucide-react';
import { useState } from 'react';
import { post, remove } from '../api/client';
import { useCommand, useList, useMay } from '../api/queries';
import type { Api } from '../api/types';
import { stamp } from '../time/clock';
import { Choice, Form, Input, Tick } from '../ui/fields';
import { useTitle } from '../ui/hooks';
import { Card, Confirm, NextPage, Secret } from '../ui/parts';
import { Empty, Failure, Loaded } from '../ui/states';
import { Deliveries } from './Deliveries';
import { useScheduleNames } from './scheduleNames';

type Webhook = Api['WebhookView'];

const path = '/webhooks';

export function WebhooksPage() {
  const webhooks = useList<Webhook>(path);
  const names = useScheduleNames();
  const mayAllowPrivate = useMay('administrator');
  const [url, setUrl] = useState('');
  const [schedule, setSchedule] = useState('');
  const [allowPrivate, setAllowPrivate] = useState(false);
  const [opened, setOpened] = useState<string>();
  const create = useCommand(
    () => post<Webhook>(path, { url, schedule: schedule || undefined, allowPrivate }),
    path,
  );
  const drop = useCommand((id: string) => remove(`${path}/${id}`), path);
  const made = webhooks.data?.some(({ id }) => id === create.data?.id) ? create.data : undefined;
  useTitle('Webhooks');
  return (
    <div className="page">
      <div className="page-head">
        <div>
          <h1>Webhooks</h1>
          <p className="muted">
            Each revision is sent to these addresses, signed, and tried again for three days.
          </p>
        </div>
      </div>
      <div className="card form padded">
        <Form
          className="inline-form"
          onSubmit={() => create.mutate(undefined, { onSuccess: () => setUrl('') })}
        >
          <Input
            label="Address"
            value={url}
            onChange={setUrl}
            required
            input={{ type: 'url', placeholder: 'https://' }}
          />
          <Choice
            label="Schedule"
            value={schedule}
            onChange={setSchedule}
            blank="Every schedule"
            options={[...names]}
          />
          <button className="primary" disabled={create.isPending}>
            Add webhook
          </button>
        </Form>
        {mayAllowPrivate && (
          <Tick
            label="Allow an address on a private network"
            checked={allowPrivate}
            onChange={setAllowPrivate}
          />
        )}
        {made?.secret && (
          <Secret
            label="The receiver checks signatures with this secret. It is shown only once."
            value={made.secret}
          />
        )}
        <Failure error={create.error ?? drop.error} />
      </div>
      <Loaded query={webhooks}>
        {(all) =>
          all.length === 0 ? (
            <Empty icon={WebhookIcon} title="No webhooks yet" />
          ) : (
            all.map((hook) => (
              <Card
                key={hook.id}
                title={hook.url}
                note={[
                  hook.schedule ? (names.get(hook.schedule) ?? hook.schedule) : 'Every schedule',
                  hook.createdBy,
                  stamp(hook.createdAt),
                ].join(' · ')}
                tools={
                  <>
                    {hook.isDisabled && <span className="badge bad">Ended by its receiver</span>}
                    <button
                      className="small"
                      aria-pressed={opened === hook.id}
                      onClick={() => setOpened(opened === hook.id ? undefined : hook.id)}
                    >
                      Deliveries
                    </button>
                    <Confirm
                      verb="Delete"
                      subject="this webhook"
                      effect="Nothing more is sent to it, and its log is deleted."
                      onConfirm={() => {
                        setOpened(undefined);
                        drop.mutate(hook.id);
                      }}
                    />
                  </>
                }
              >
                {opened === hook.id && (
                  <Deliveries path={`${path}/${hook.id}/deliveries`} names={names} />
                )}
              </Card>
            ))
          )
        }
      </Loaded>
      <NextPage list={webhooks} />
    </div>
  );
}
