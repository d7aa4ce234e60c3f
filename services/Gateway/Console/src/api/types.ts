import type { components } from './schema';

/** The API's answers by name. `npm run types` generates them from the OpenAPI document. */
export type Api = components['schemas'];

/** An answer with some fields typed as the console uses them, such as those of any JSON. */
export type Retyped<T, Fields extends { [Name in keyof T]?: unknown }> = Omit<T, keyof Fields> &
  Fields;
