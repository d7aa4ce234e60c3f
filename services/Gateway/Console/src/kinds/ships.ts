import {
  Boxes,
  CalendarCog,
  CirclePlus,
  Ship,
  Timer,
  TrendingUp,
  Truck,
  Wallet,
} from 'lucide-react';
import type { Row } from '../api/plans';
import { breakdown, everyday, field, idsOf, optional, outage, span, tasks } from './forms';
import type { Profile } from './profile';

const task = [
  field('task', 'Ship and step', tasks),
  optional('pass', 'Pass', 'number', 'Which turn of the cycle; empty for the nearest'),
];
const squadron = (path: string) =>
  optional(path, 'Squadron', ({ problem }) => idsOf(problem?.squadrons));
const demand = [
  field('demand.ships', 'Ships needed', 'number'),
  ...span,
  squadron('demand.squadron'),
];
const part = field('part', 'Part', ({ problem }) => idsOf(problem?.parts));
const unchanged = 'Leave empty if it has not changed';
const stepOf = (row: Row) => Number(row.task.slice(row.task.lastIndexOf('/') + 1));

export const ships: Profile = {
  title: 'Ship cycles',
  summary: 'Stagger refits so that docks cope and squadrons stay ready.',
  icon: Ship,
  assetNoun: 'Ship',
  lanes: [['asset', 'Ships']],
  colourBy: (row) => `Step ${stepOf(row)}`,
  units: { readiness: 'time', cycle: 'time', availability: '%' },
  annotate: (problem) => {
    const cycles = new Map(
      problem.ships?.map((ship) => [
        ship.id,
        problem.classes?.find(({ id }) => id === ship.class)?.cycle,
      ]),
    );
    const pins = problem.log?.filter(({ type }) => type === 'pinned') ?? [];
    return {
      nameOf: (row) => cycles.get(row.asset ?? '')?.[stepOf(row)]?.maintenance,
      isPinned: (row) =>
        pins.some((pin) => pin.task === row.task && (pin.pass ?? 0) === (row.pass ?? 0)),
    };
  },
  forms: [
    breakdown('Ship and step'),
    {
      type: 'demand-added',
      title: 'New demand',
      icon: TrendingUp,
      needsProblem: true,
      fields: [field('demand.id', 'Name', 'text'), ...demand],
    },
    outage('Dock or crew down', 'Resource', 'Units lost'),
    {
      type: 'demand-changed',
      title: 'Demand changed',
      icon: CalendarCog,
      needsProblem: true,
      fields: [field('demand.id', 'Demand', ({ problem }) => idsOf(problem?.demands)), ...demand],
    },
    {
      type: 'task-changed',
      title: 'Work takes longer',
      icon: Timer,
      fields: [...task, field('duration', 'Takes', 'length')],
    },
    {
      type: 'task-added',
      title: 'Ship joins',
      icon: CirclePlus,
      needsProblem: true,
      fields: [
        field('task.id', 'Name', 'text'),
        field('task.class', 'Class', ({ problem }) => idsOf(problem?.classes)),
        squadron('task.squadron'),
        optional('task.start', 'First maintenance', 'time'),
      ],
    },
    {
      type: 'delivery-changed',
      title: 'Delivery of parts',
      icon: Truck,
      needsProblem: true,
      fields: [
        part,
        {
          ...field('delivery.id', 'Delivery', 'text', 'A known one, or a new name'),
          suggestions: ({ problem }) => idsOf(problem?.parts?.flatMap((it) => it.deliveries)),
        },
        optional('delivery.at', 'Arrives', 'time', unchanged),
        optional('delivery.amount', 'Pieces', 'number', '0 cancels it'),
      ],
    },
    {
      type: 'stock-counted',
      title: 'Stock counted',
      icon: Boxes,
      needsProblem: true,
      fields: [part, field('stock', 'Pieces in store', 'number')],
    },
    {
      type: 'budget-changed',
      title: 'Budget changed',
      icon: Wallet,
      needsProblem: true,
      fields: [
        {
          ...field('budget.id', 'Budget', 'text', 'A known one, or a new name'),
          suggestions: ({ problem }) => idsOf(problem?.budgets),
        },
        optional('budget.amount', 'Amount', 'number', unchanged),
        optional('budget.from', 'From', 'time', unchanged),
        optional('budget.to', 'Last day', 'end', unchanged),
        squadron('budget.squadron'),
      ],
    },
    ...everyday(task, { hasWorkers: false, recurs: true }),
  ],
};
