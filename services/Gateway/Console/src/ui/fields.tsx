import { useId, type ComponentProps, type ReactNode } from 'react';
import { capital, weekdays } from './words';

export interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
  hint?: string;
  fault?: string;
  required?: boolean;
}

interface Control {
  id: string;
  value: string;
  onChange: (event: { target: { value: string } }) => void;
}

/** A longer list is searched by typing, and only so many of its matches are offered. */
const mostOptions = 300;

function Labelled({
  field,
  children,
}: {
  field: FieldProps;
  children: (control: Control) => ReactNode;
}) {
  const id = useId();
  const note = field.fault ? capital(field.fault) : field.hint;
  const common = {
    id,
    value: field.value,
    required: field.required,
    'aria-invalid': field.fault !== undefined,
    'aria-describedby': note && `${id}-note`,
    onChange: (event: { target: { value: string } }) => field.onChange(event.target.value),
  };
  return (
    <div className="field">
      <label htmlFor={id}>{field.label}</label>
      {children(common)}
      {note && (
        <small id={`${id}-note`} className={field.fault ? 'bad' : 'muted'}>
          {note}
        </small>
      )}
    </div>
  );
}

export function Input({
  input,
  suggestions,
  ...field
}: FieldProps & { input?: ComponentProps<'input'>; suggestions?: string[] }) {
  const list = useId();
  return (
    <Labelled field={field}>
      {(common) => (
        <>
          <input
            autoComplete="off"
            step={input?.type === 'number' ? 'any' : undefined}
            list={suggestions && list}
            {...common}
            {...input}
          />
          {suggestions && (
            <datalist id={list}>
              {suggestions.slice(0, mostOptions).map((text) => (
                <option key={text} value={text} />
              ))}
            </datalist>
          )}
        </>
      )}
    </Labelled>
  );
}

/** It takes code, unless it is given the terms of `prose`. */
export function TextArea({
  rows,
  prose,
  ...field
}: FieldProps & { rows: number; prose?: { maxLength: number } }) {
  return (
    <Labelled field={field}>
      {(common) => (
        <textarea
          rows={rows}
          spellCheck={!!prose}
          className={prose && 'prose'}
          {...prose}
          {...common}
        />
      )}
    </Labelled>
  );
}

/** Its value is the chosen days with commas between. */
export function Weekdays({ label, value, onChange }: FieldProps) {
  const chosen = value.split(',');
  const toggle = (day: string) =>
    onChange(weekdays.filter((each) => chosen.includes(each) !== (each === day)).join());
  return (
    <fieldset className="whole">
      <legend>{label}</legend>
      <div className="weekdays">
        {weekdays.map((day) => (
          <button
            key={day}
            type="button"
            className="small"
            aria-pressed={chosen.includes(day)}
            onClick={() => toggle(day)}
          >
            {capital(day)}
          </button>
        ))}
      </div>
    </fieldset>
  );
}

/**
 * `blank` names the empty choice; without it there is none. An option is a value, or a value with
 * its text.
 */
export function Choice({
  options,
  blank,
  ...field
}: FieldProps & { options: (string | [string, string])[]; blank?: string }) {
  const list = useId();
  const pairs = options.map((option) =>
    typeof option === 'string' ? ([option, option] as const) : option,
  );
  if (
    field.value &&
    !pairs.some(([value]) => value === field.value) &&
    pairs.length <= mostOptions
  ) {
    pairs.unshift([field.value, field.value]);
  }
  const typed = field.value.toLowerCase();
  const isLong = options.length > mostOptions;
  const offered = isLong
    ? pairs.filter(([, text]) => text.toLowerCase().includes(typed)).slice(0, mostOptions)
    : pairs;
  const items = offered.map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));
  return (
    <Labelled field={field}>
      {(common) =>
        isLong ? (
          <>
            <input {...common} list={list} autoComplete="off" placeholder="Type to search" />
            <datalist id={list}>{items}</datalist>
          </>
        ) : (
          <select {...common}>
            {blank !== undefined && <option value="">{blank}</option>}
            {items}
          </select>
        )
      }
    </Labelled>
  );
}

export function Tick({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <label className="tick">
      <input
        type="checkbox"
        checked={checked}
        onChange={(event) => onChange(event.target.checked)}
      />
      {label}
    </label>
  );
}

export function Form({
  onSubmit,
  className = 'form',
  children,
}: {
  onSubmit: (button?: string) => void;
  className?: string;
  children: ReactNode;
}) {
  return (
    <form
      className={className}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(event.nativeEvent.submitter?.getAttribute('value') ?? undefined);
      }}
    >
      {children}
    </form>
  );
}
