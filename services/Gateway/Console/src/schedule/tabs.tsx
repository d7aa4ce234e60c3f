import type { ReactNode } from 'react';
import { AssetPage } from '../assets/AssetPage';
import { AssetsTab } from '../assets/AssetsTab';
import { FiguresTab } from '../figures/FiguresTab';
import { HistoryTab } from '../history/HistoryTab';
import { LearnTab } from '../learn/LearnTab';
import { ReadingsTab } from '../readings/ReadingsTab';
import type { Trial } from '../reports/WhatIf';
import { RiskTab } from '../risk/RiskTab';
import { ShareTab } from '../sharing/ShareTab';
import { TodayTab } from '../today/TodayTab';
import { WeekTab } from '../week/WeekTab';
import { WorkshopsTab } from '../workshops/WorkshopsTab';
import type { OpenSchedule } from './context';
import { PlanTab } from './PlanTab';
import { ProposalTab } from './ProposalTab';

interface Tab {
  /** What follows the schedule's own address. */
  path: string;
  text: string;
  content: ReactNode;
}

/** The pages of a schedule that are of use to this person. */
export function tabsOf(
  { schedule, profile, mayReport, isWorker }: OpenSchedule,
  trial?: Trial,
  asset?: string,
) {
  const { proposal, revision, calendar } = schedule;
  const hasChoice =
    revision !== undefined &&
    proposal !== undefined &&
    (proposal.isPending || proposal.plans.length > 1);
  const tabs: (Tab | false | undefined)[] = [
    calendar && { path: 'today', text: 'Today', content: <TodayTab /> },
    profile.hasRoutes && { path: 'week', text: 'Week', content: <WeekTab /> },
    { path: '', text: 'Plan', content: <PlanTab trial={trial} /> },
    hasChoice && {
      path: 'proposal',
      text: proposal.isPending ? 'Proposal' : 'Trade-offs',
      content: <ProposalTab key={proposal.request} proposal={proposal} />,
    },
    {
      path: 'assets',
      text: `${profile.assetNoun}s`,
      content: asset ? <AssetPage key={asset} asset={asset} /> : <AssetsTab />,
    },
    profile.hasMeters &&
      mayReport && { path: 'readings', text: 'Readings', content: <ReadingsTab /> },
    profile.hasMeters &&
      !isWorker && { path: 'workshops', text: 'Workshops', content: <WorkshopsTab /> },
    !isWorker && { path: 'figures', text: 'Figures', content: <FiguresTab /> },
    mayReport && !isWorker && { path: 'risk', text: 'Risk', content: <RiskTab /> },
    !isWorker && { path: 'learn', text: 'Learn', content: <LearnTab /> },
    { path: 'history', text: 'History', content: <HistoryTab /> },
    { path: 'share', text: 'Share', content: <ShareTab /> },
  ];
  return tabs.filter((tab) => !!tab);
}
