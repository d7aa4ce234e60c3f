import { CalendarCog, CirclePlus, SquarePen, TrendingUp, Users, Zap } from 'lucide-react';
import { breakdown, everyday, field, optional, outage, span, tasks } from './forms';
import type { Profile } from './profile';

const window = [
  optional('task.earliest', 'Earliest start', 'time'),
  optional('task.latest', 'Latest start', 'time'),
];

export const generators: Profile = {
  title: 'Generator outages',
  summary: 'Time each unit’s overhaul so that the reserve stays level.',
  icon: Zap,
  assetNoun: 'Unit',
  lanes: [['asset', 'Units']],
  colourBy: () => '',
  units: { squaredReserve: 'MW²', leastReserve: 'MW', peakCrew: 'people' },
  forms: [
    breakdown('Unit'),
    {
      type: 'demand-added',
      title: 'New demand',
      icon: TrendingUp,
      fields: [...span, field('demand.load', 'Extra load, MW', 'number')],
    },
    outage('Unit or crew down', 'Unit or crew', 'MW or people lost'),
    {
      type: 'demand-changed',
      title: 'New forecast',
      icon: CalendarCog,
      fields: [...span, field('demand.load', 'Load, MW', 'number')],
    },
    {
      type: 'crew-changed',
      title: 'Crew changed',
      icon: Users,
      fields: [
        field('crew', 'People', 'number'),
        optional('from', 'From', 'time'),
        optional('to', 'Until', 'end'),
      ],
    },
    {
      type: 'task-added',
      title: 'New unit',
      icon: CirclePlus,
      fields: [
        field('task.id', 'Name', 'text'),
        field('task.capacity', 'Capacity, MW', 'number'),
        field('task.crew', 'Crew', 'numbers', 'One number for each period of the outage: 10, 8, 8'),
        ...window,
      ],
    },
    {
      type: 'task-changed',
      title: 'Outage changed',
      icon: SquarePen,
      fields: [
        field('task.id', 'Unit', tasks),
        optional('task.duration', 'Takes', 'length'),
        ...window,
      ],
    },
    ...everyday([field('task', 'Unit', tasks)], { hasWorkers: false }),
  ],
};
