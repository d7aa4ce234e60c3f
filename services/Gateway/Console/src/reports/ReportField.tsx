import { useMemo } from 'react';
import { singleResources } from '../kinds/forms';
import type { FormField, Known } from '../kinds/profile';
import { useOpenSchedule } from '../schedule/context';
import { Choice, Input, Tick, Weekdays } from '../ui/fields';
import type { Values } from './draft';

interface Props {
  field: FormField;
  known: Known;
  values: Values;
  fault?: string;
  isOffline: boolean;
  onChange: (path: string, value: string) => void;
}

export function ReportField({
  field: { path, label, input, isOptional, hint, suggestions, blank },
  known,
  values,
  fault,
  isOffline,
  onChange,
}: Props) {
  const { clock, plain, isWorker } = useOpenSchedule();
  const options = useMemo(() => (typeof input === 'function' ? input(known) : []), [input, known]);
  const suggested = useMemo(() => suggestions?.(known), [suggestions, known]);
  const shared = {
    label,
    hint,
    fault,
    required: !isOptional,
    value: values[path] ?? '',
    onChange: (value: string) => onChange(path, value),
  };
  switch (input) {
    case 'flag':
      return (
        <Tick
          label={label}
          checked={!!values[path]}
          onChange={(isOn) => onChange(path, isOn ? 'on' : '')}
        />
      );
    case 'times':
      return (
        <fieldset className="whole">
          <legend>
            {label}, in {clock.unit}s
          </legend>
          <div className="fields narrow">
            {singleResources(known).map((id) => (
              <Input
                key={id}
                label={id}
                value={values[`${path}/${id}`] ?? ''}
                onChange={(value) => onChange(`${path}/${id}`, value)}
                input={{ type: 'number', min: 0 }}
              />
            ))}
          </div>
        </fieldset>
      );
    case 'time':
      return <Input {...shared} input={{ type: clock.inputType }} />;
    case 'moment':
      return <Input {...shared} input={{ type: clock.momentInputType }} />;
    case 'timeOfDay':
      return <Input {...shared} input={{ type: 'time' }} />;
    case 'weekdays':
      return <Weekdays {...shared} />;
    case 'end':
      return (
        <Input
          {...shared}
          label={clock.hasWholeDays ? 'Last day' : label}
          input={{ type: clock.inputType }}
        />
      );
    case 'length':
      return (
        <Input
          {...shared}
          label={`${label}, in ${clock.unit}s`}
          input={{ type: 'number', min: 0 }}
        />
      );
    case 'number':
      return <Input {...shared} input={{ type: 'number' }} />;
    case 'text':
    case 'words':
    case 'numbers':
      return <Input {...shared} suggestions={suggested} />;
    default:
      if (isOptional && options.length === 0) return null;
      if (isWorker && plain(shared.value) !== shared.value) {
        // One occurrence was picked in the plan, and goes by its service's name.
        return <Choice {...shared} options={[[shared.value, plain(shared.value)]]} />;
      }
      // With no signal there is nothing to choose from, and the name is typed.
      if (isOffline && options.length === 0) return <Input {...shared} />;
      return (
        <Choice
          {...shared}
          options={options}
          blank={isOptional ? (blank ?? 'Any') : promptFor(options)}
        />
      );
  }
}

function promptFor(options: unknown[]) {
  return options.length > 0 ? 'Choose…' : 'None to choose from';
}
