import type { Units } from '../api/schedules';
import { fleet } from './fleet';
import { generators } from './generators';
import { machines } from './machines';
import { plain, type Profile } from './profile';
import { routes } from './routes';
import { ships } from './ships';
import { shop } from './shop';

export const profiles: Record<string, Profile> = {
  fleet,
  generators,
  routes,
  shop,
  machines,
  ships,
};

/** A kind without a profile is still drawn, and takes its reports as JSON. */
export function profileOf(kind: string, units?: Units): Profile {
  const profile = profiles[kind] ?? plain;
  return { ...profile, ...(units && profile.inUnits?.(units)) };
}
