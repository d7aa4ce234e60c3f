import { useQuery } from '@tanstack/react-query';
import { Printer, QrCode } from 'lucide-react';
import { useState } from 'react';
import { encode } from 'uqr';
import { post, remove } from '../api/client';
import { queryOf, useCommand } from '../api/queries';
import type { Api } from '../api/types';
import { withQuery, type Page } from '../api/work';
import { useOpenSchedule } from '../schedule/context';
import { stamp } from '../time/clock';
import { Card, Confirm, Secret } from '../ui/parts';
import { PrintSheet } from '../ui/PrintSheet';
import { Failure } from '../ui/states';

type FaultLink = Api['FaultLinkView'];

export function DriverLinks({ vehicle }: { vehicle: string }) {
  const path = `/schedules/${useOpenSchedule().schedule.id}/fault-links`;
  const listPath = withQuery(path, { vehicle });
  const links = useQuery(queryOf<Page<FaultLink>>(listPath));
  const create = useCommand(() => post<FaultLink>(path, { vehicle }), listPath);
  const revoke = useCommand((id: string) => remove(`${path}/${id}`), listPath);
  const [prints, setPrints] = useState(0);
  const made = links.data?.items.some(({ id }) => id === create.data?.id)
    ? create.data?.path
    : undefined;
  const address = made && location.origin + made;
  const make = (
    <button className="small" disabled={create.isPending} onClick={() => create.mutate()}>
      <QrCode /> Make a link
    </button>
  );
  return (
    <Card
      title="Driver’s link"
      note="Reports a fault on this vehicle, and can do nothing else"
      tools={make}
    >
      <Failure error={create.error ?? revoke.error ?? links.error} />
      {address && (
        <div className="driver-link padded">
          <Code text={address} />
          <div className="form">
            <Secret label="The link, which is shown only now" value={address} />
            <div className="actions">
              <button onClick={() => setPrints(prints + 1)}>
                <Printer /> Print it for the cab
              </button>
            </div>
          </div>
          {prints > 0 && (
            <PrintSheet key={prints}>
              <div className="sticker">
                <h2>{vehicle}</h2>
                <Code text={address} />
                <p>Something wrong? Scan this to tell the workshop.</p>
              </div>
            </PrintSheet>
          )}
        </div>
      )}
      {!!links.data?.items.length && (
        <ul className="rows">
          {links.data.items.map(({ id, createdBy, createdAt }) => (
            <li key={id}>
              <span>
                Made by {createdBy}, {stamp(createdAt)}
              </span>
              <Confirm
                verb="Revoke"
                subject="this link"
                effect="Its QR code stops working."
                onConfirm={() => revoke.mutate(id)}
              />
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

/** Black on white in either theme, as cameras expect. */
function Code({ text }: { text: string }) {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) =>
    row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')),
  );
  return (
    <svg
      className="qr"
      role="img"
      aria-label="QR code of the link"
      viewBox={`0 0 ${size} ${size}`}
      shapeRendering="crispEdges"
    >
      <rect width={size} height={size} fill="#fff" />
      <path d={squares.join('')} fill="#000" />
    </svg>
  );
}
