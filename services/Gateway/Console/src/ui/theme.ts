import { useSyncExternalStore } from 'react';

const stored = 'replan.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const listeners = new Set<() => void>();

/** A canvas cannot read CSS variables, so the theme's colours are looked up for it. */
function apply() {
  const root = document.documentElement;
  root.dataset.theme = localStorage.getItem(stored) ?? (systemIsDark.matches ? 'dark' : 'light');
  const style = getComputedStyle(root);
  const token = (name: string) => style.getPropertyValue(`--${name}`).trim();
  return {
    isDark: root.dataset.theme === 'dark',
    font: token('font'),
    text: token('text'),
    muted: token('muted'),
    line: token('line'),
    surface: token('surface'),
    sunken: token('sunken'),
    accent: token('accent'),
    moved: token('moved'),
    bad: token('bad'),
    series: Array.from({ length: 10 }, (_, index) => token(`series-${index}`)),
  };
}

export type Theme = ReturnType<typeof apply>;

let theme: Theme | undefined;

function update() {
  theme = apply();
  listeners.forEach((listener) => listener());
}

function subscribe(listener: () => void) {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

systemIsDark.addEventListener('change', update);
// Text that a canvas drew before the font arrived must be drawn again.
document.fonts.addEventListener('loadingdone', update);

function currentTheme() {
  theme ??= apply();
  return theme;
}

export const useTheme = () => useSyncExternalStore(subscribe, currentTheme);

/** Choosing the system's own theme goes back to following the system. */
export function setDark(isDark: boolean) {
  if (isDark === systemIsDark.matches) localStorage.removeItem(stored);
  else localStorage.setItem(stored, isDark ? 'dark' : 'light');
  update();
}

export const hue = ({ series, accent }: Theme, index: number) =>
  series[index % series.length] ?? accent;
