import { lazy } from 'react';

export const Canvas = lazy(() => import('./Canvas'));
