import { Check, Copy, X } from 'lucide-react';
import { useEffect, useId, useRef, useState, type ReactNode } from 'react';
import { number } from './words';

export function Card(props: {
  title: string;
  note?: ReactNode;
  tools?: ReactNode;
  className?: string;
  children: ReactNode;
}) {
  return (
    <section className={`card ${props.className ?? ''}`} aria-label={props.title}>
      <header>
        <h2>{props.title}</h2>
        {props.note && <span className="muted">{props.note}</span>}
        {props.tools && <div className="actions">{props.tools}</div>}
      </header>
      {props.children}
    </section>
  );
}

/**
 * Open for as long as it is rendered. The browser traps the focus in it, and gives it back on
 * closing.
 */
export function Dialog({
  title,
  onClose,
  isWide,
  children,
}: {
  title: string;
  onClose: () => void;
  isWide?: boolean;
  children: ReactNode;
}) {
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  return (
    <dialog
      ref={dialog}
      className={isWide ? 'wide' : undefined}
      aria-label={title}
      onClose={onClose}
    >
      <header>
        <h2>{title}</h2>
        <button className="quiet icon" aria-label="Close" onClick={onClose}>
          <X />
        </button>
      </header>
      {children}
    </dialog>
  );
}

export function Segments<T extends string>(props: {
  label: string;
  options: [T, string][];
  value: T;
  onChange: (value: T) => void;
}) {
  return (
    <div className="segments" role="group" aria-label={props.label}>
      {props.options.map(([value, text]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === props.value}
          onClick={() => props.onChange(value)}
        >
          {text}
        </button>
      ))}
    </div>
  );
}

export function Search({ value, onChange }: { value: string; onChange: (typed: string) => void }) {
  return (
    <input
      type="search"
      aria-label="Find"
      placeholder="Find…"
      value={value}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

/** Shows the start of a list, which may hold tens of thousands of items, and more on request. */
export function Paged<T>({
  items,
  size,
  children,
}: {
  items: T[];
  size: number;
  children: (shown: T[]) => ReactNode;
}) {
  const [shown, setShown] = useState(size);
  return (
    <>
      {children(items.slice(0, shown))}
      {items.length > shown && (
        <button type="button" className="more" onClick={() => setShown(shown + Math.max(size, 50))}>
          Show more ({number(items.length - shown)} left)
        </button>
      )}
    </>
  );
}

export function NextPage({
  list,
}: {
  list: { hasNextPage: boolean; fetchNextPage: () => unknown };
}) {
  return (
    list.hasNextPage && (
      <button className="more" onClick={() => list.fetchNextPage()}>
        Show more
      </button>
    )
  );
}

/** On a phone each row becomes a block, so the first cell should name the row. */
export function Table({
  columns,
  className,
  children,
}: {
  columns: string[];
  className?: string;
  children: ReactNode;
}) {
  return (
    <table className={className}>
      <thead>
        <tr>
          {columns.map((column, index) =>
            column ? <th key={index}>{column}</th> : <td key={index} />,
          )}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** Something that the API shows only once. */
export function Secret({ label, value }: { label: string; value: string }) {
  const id = useId();
  const [copied, setCopied] = useState<string>();
  const input = useRef<HTMLInputElement>(null);
  function copy() {
    input.current?.select();
    // Over plain HTTP there is no clipboard, and the text stays selected for copying by hand.
    if (isSecureContext) {
      navigator.clipboard.writeText(value).then(
        () => setCopied(value),
        () => setCopied(undefined),
      );
    }
  }
  return (
    <div className="secret">
      <label htmlFor={id}>{label}</label>
      <input
        id={id}
        ref={input}
        readOnly
        value={value}
        onFocus={(event) => event.target.select()}
      />
      <button type="button" onClick={copy}>
        {copied === value ? <Check /> : <Copy />} {copied === value ? 'Copied' : 'Copy'}
      </button>
    </div>
  );
}

/** A button for what cannot be undone. */
export function Confirm(props: {
  verb: string;
  subject: string;
  effect: string;
  onConfirm: () => void;
}) {
  const [isAsking, setAsking] = useState(false);
  return (
    <>
      <button
        className="small"
        aria-label={`${props.verb} ${props.subject}`}
        onClick={() => setAsking(true)}
      >
        {props.verb}
      </button>
      {isAsking && (
        <Dialog title={`${props.verb} ${props.subject}?`} onClose={() => setAsking(false)}>
          <p>{props.effect}</p>
          <footer className="actions">
            <button onClick={() => setAsking(false)}>Keep it</button>
            <button
              className="danger"
              onClick={() => {
                setAsking(false);
                props.onConfirm();
              }}
            >
              {props.verb}
            </button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
