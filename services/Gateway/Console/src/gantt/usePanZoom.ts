import { pointer, select } from 'd3-selection';
import { zoom, zoomIdentity, type D3ZoomEvent } from 'd3-zoom';
import { useEffect, useEffectEvent, type RefObject } from 'react';
import type { Span } from '../time/ticks';
import type { Viewport } from './viewport';

/**
 * Pans and zooms time by drag, pinch and Ctrl+wheel, and leaves scrolling up and down to the
 * browser.
 */
export function usePanZoom(
  canvas: RefObject<HTMLCanvasElement | null>,
  view: Viewport,
  onChange: (change: (span: Span) => Span) => void,
  takesDrag: (x: number, y: number) => boolean,
) {
  const isTaken = useEffectEvent((event: MouseEvent) => takesDrag(...pointer(event)));

  // Each step is applied to the span as it then is, so that buttons and keys can change the span
  // too.
  const step = useEffectEvent((scale: number, shift: number) =>
    onChange((span) => {
      const x = view.x.copy().domain(span);
      return [x.invert((view.gutter - shift) / scale), x.invert((view.width - shift) / scale)];
    }),
  );

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const stop = new AbortController();
    const listening = { signal: stop.signal, passive: false };

    // These come before D3's own listeners, which would keep an upright swipe from scrolling the
    // page.
    let swipe: { x: number; y: number; isUpright?: boolean } | undefined;
    element.addEventListener(
      'touchstart',
      ({ touches: [first, second] }) => {
        swipe = first && !second ? { x: first.clientX, y: first.clientY } : undefined;
      },
      listening,
    );
    element.addEventListener(
      'touchmove',
      (event) => {
        const [touch] = event.touches;
        if (!swipe || !touch) return;
        swipe.isUpright ??= Math.abs(touch.clientY - swipe.y) > Math.abs(touch.clientX - swipe.x);
        if (swipe.isUpright) event.stopImmediatePropagation();
      },
      listening,
    );
    element.addEventListener(
      'wheel',
      (event) => {
        const across = sidewaysScrollOf(event);
        if (across === 0 || event.ctrlKey) return;
        event.preventDefault();
        step(1, -across);
      },
      listening,
    );

    let last = zoomIdentity;
    const behaviour = zoom<HTMLCanvasElement, unknown>()
      .filter((event: MouseEvent) =>
        event.type === 'wheel'
          ? event.ctrlKey || event.metaKey
          : event.type === 'touchstart' || (!event.button && !isTaken(event)),
      )
      .wheelDelta((event: WheelEvent) =>
        Math.max(-0.4, Math.min(0.4, -event.deltaY * (event.deltaMode ? 0.1 : 0.01))),
      )
      .on('zoom', ({ transform }: D3ZoomEvent<HTMLCanvasElement, unknown>) => {
        const scale = transform.k / last.k;
        step(scale, transform.x - last.x * scale);
        last = transform;
      });
    select(element).call(behaviour).on('dblclick.zoom', null);
    return () => {
      stop.abort();
      select(element).on('.zoom', null);
    };
  }, [canvas]);
}

function sidewaysScrollOf({ shiftKey, deltaX, deltaY }: WheelEvent) {
  if (shiftKey) return deltaX || deltaY;
  return Math.abs(deltaX) > Math.abs(deltaY) ? deltaX : 0;
}
