import { useEffect, type ReactNode } from 'react';
import { createPortal } from 'react-dom';

/**
 * Opens the browser's print dialog. For as long as it is rendered, it is all that the page prints.
 */
export function PrintSheet({ children }: { children: ReactNode }) {
  useEffect(() => {
    const timer = setTimeout(() => print());
    return () => clearTimeout(timer);
  }, []);
  return createPortal(<div className="print-sheet">{children}</div>, document.body);
}
