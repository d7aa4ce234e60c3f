import { useMemo, useState } from 'react';
import { post, remove } from '../api/client';
import { useCommand, useList, useRevision } from '../api/queries';
import type { Api } from '../api/types';
import { assets, singleResources, workers } from '../kinds/forms';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { Choice, Form } from '../ui/fields';
import { Confirm, NextPage, Secret, Table } from '../ui/parts';
import { Failure } from '../ui/states';
import { distinct } from '../ui/words';

type Feed = Api['FeedView'];

const nameOf = ({ resource, asset }: Feed) =>
  [resource, asset].filter(Boolean).join(', ') || 'Everything';

export function Feeds({ revision }: { revision: number }) {
  const { schedule, profile } = useOpenSchedule();
  const path = `/plans/${schedule.id}/feeds`;
  const feeds = useList<Feed>(path);
  const plan = useRevision(schedule.id, revision, revision - 1).data?.plan;
  const [chosen, setChosen] = useState({ resource: '', asset: '' });
  const create = useCommand(
    () =>
      post<Feed>(path, {
        resource: chosen.resource || undefined,
        asset: chosen.asset || undefined,
        // Used only where the problem names no zone of its own.
        timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone,
      }),
    path,
  );
  const revoke = useCommand((id: string) => remove(`${path}/${id}`), path);
  const options = useMemo(
    () => ({
      resource: distinct([
        ...singleResources({ schedule }),
        ...workers({ schedule }),
        ...schedule.resources.map(({ group }) => group),
      ]),
      asset: assets({ plan }),
    }),
    [schedule, plan],
  );
  // A worker's calendar is asked for as a resource's.
  const hasWorkers = workers({ schedule }).length > 0;
  const filters = profile.lanes.flatMap(([by, noun]) => {
    if (by === 'worker') return [];
    return [[by, by === 'resource' && hasWorkers ? `${noun} and workers` : noun] as const];
  });
  const made = feeds.data?.some(({ id }) => id === create.data?.id) ? create.data : undefined;
  return (
    <>
      <div className="form padded">
        <Form className="inline-form" onSubmit={() => create.mutate()}>
          {filters.map(([by, label]) => (
            <Choice
              key={by}
              label={label}
              blank="All"
              options={options[by]}
              value={chosen[by]}
              onChange={(value) => setChosen({ ...chosen, [by]: value })}
            />
          ))}
          <button className="primary" disabled={create.isPending}>
            Make a link
          </button>
        </Form>
        {made?.path && (
          <Secret
            label={
              'Subscribe to this link in a calendar. ' +
              'It is shown only once, and anyone who has it can read it.'
            }
            value={location.origin + made.path}
          />
        )}
        <Failure error={create.error ?? revoke.error ?? feeds.error} />
      </div>
      {!!feeds.data?.length && (
        <Table columns={['Shows', 'Made by', 'Made', '']}>
          {feeds.data.map((feed) => (
            <tr key={feed.id}>
              <td>{feed.timeZone ? `${nameOf(feed)}, in ${feed.timeZone} time` : nameOf(feed)}</td>
              <td>{feed.createdBy}</td>
              <td>{stamp(feed.createdAt)}</td>
              <td className="end">
                <Confirm
                  verb="Revoke"
                  subject={`the link for ${nameOf(feed)}`}
                  effect="Calendars that use it stop updating."
                  onConfirm={() => revoke.mutate(feed.id)}
                />
              </td>
            </tr>
          ))}
        </Table>
      )}
      <NextPage list={feeds} />
    </>
  );
}
