import { Link } from 'wouter';
import { useOpenSchedule } from '../schedule/context';

/**
 * The router undoes some escapes by itself, so a name is escaped twice to survive whatever it
 * holds.
 */
export const assetPath = (schedule: string, asset: string) =>
  `/schedules/${schedule}/assets/${encodeURIComponent(asset).replaceAll('%', '%25')}`;

export function assetInPath(part?: string) {
  try {
    return part && decodeURIComponent(part);
  } catch {
    return part;
  }
}

export function AssetLink({ asset }: { asset?: string }) {
  const { id } = useOpenSchedule().schedule;
  return (
    asset !== undefined && (
      <Link className="asset" href={assetPath(id, asset)}>
        {asset}
      </Link>
    )
  );
}
