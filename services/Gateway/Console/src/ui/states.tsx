import {
  CircleAlert,
  CircleCheck,
  Info,
  LoaderCircle,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { capital } from './words';

export type Tone = 'info' | 'good' | 'warn' | 'bad';

const icons = { info: Info, good: CircleCheck, warn: TriangleAlert, bad: CircleAlert };

export function Notice(props: {
  tone: Tone;
  title: string;
  lines?: string[];
  children?: ReactNode;
  actions?: ReactNode;
}) {
  const Icon = icons[props.tone];
  return (
    <div className={`notice ${props.tone}`} role={props.tone === 'bad' ? 'alert' : 'status'}>
      <Icon />
      <div className="notice-text">
        <strong>{props.title}</strong>
        {!!props.lines?.length && (
          <ul tabIndex={props.lines.length > 1 ? 0 : undefined}>
            {props.lines.map((line, index) => (
              <li key={index}>{line}</li>
            ))}
          </ul>
        )}
        {props.children && <div>{props.children}</div>}
      </div>
      {props.actions && <div className="actions">{props.actions}</div>}
    </div>
  );
}

export function Failure({ error, retry }: { error: Error | null; retry?: () => unknown }) {
  return (
    error && (
      <Notice
        tone="bad"
        title={capital(error.message)}
        actions={retry && <button onClick={() => retry()}>Try again</button>}
      />
    )
  );
}

export const Spinner = () => <LoaderCircle className="spin" />;

export function Loading({ children = 'Loading…' }: { children?: string }) {
  return (
    <div className="empty loading" role="status">
      <Spinner />
      <p>{children}</p>
    </div>
  );
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}) {
  return (
    <div className="empty">
      <Icon />
      <strong>{title}</strong>
      {children && <p>{children}</p>}
    </div>
  );
}

interface Answer<T> {
  data: T | undefined;
  error: Error | null;
  refetch: () => unknown;
}

/**
 * A query's data, or else why there is none. Data stays on the screen when reading it again fails.
 */
export function Loaded<T>({
  query,
  children,
}: {
  query: Answer<T>;
  children: (data: T) => ReactNode;
}) {
  if (query.data !== undefined) return children(query.data);
  return query.error ? <Failure error={query.error} retry={query.refetch} /> : <Loading />;
}
