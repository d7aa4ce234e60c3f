import { useEffect, useLayoutEffect, useRef, useState, type RefObject } from 'react';

export function useSize(element: RefObject<HTMLElement | null>) {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry) {
        setSize({
          width: Math.floor(entry.contentRect.width),
          height: Math.floor(entry.contentRect.height),
        });
      }
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [element]);
  return size;
}

/**
 * The value once it has stopped changing, so that a slider does not fetch all that it passes over.
 */
export function useDebounced<T>(value: T, ms = 120) {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), ms);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}

export function useTitle(page: string) {
  useEffect(() => {
    document.title = `${page} · Replan`;
  }, [page]);
}

/** A choice that this browser keeps. */
export function useRemembered(name: string) {
  const stored = `replan.${name}`;
  const [value, setValue] = useState(() => localStorage.getItem(stored) ?? '');
  function remember(chosen: string) {
    localStorage.setItem(stored, chosen);
    setValue(chosen);
  }
  return [value, remember] as const;
}

/** Brings what has just appeared into view, as it may lie below a phone's screen. */
export function useInView<T extends HTMLElement>(shown: unknown) {
  const element = useRef<T>(null);
  useEffect(() => {
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [shown]);
  return element;
}
