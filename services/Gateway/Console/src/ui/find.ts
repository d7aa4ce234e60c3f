/**
 * Whether a name holds what was typed. A number must be whole, so "Van 1" finds neither Van 10 nor
 * Van 21.
 */
export function finder(typed: string) {
  const wanted = typed.trim().replace(/[.*+?^${}()|[\]\\]/g, '\\$&');
  const pattern = new RegExp(
    `${/^\d/.test(wanted) ? '(?<![1-9]0*)' : ''}${wanted}${/\d$/.test(wanted) ? '(?!\\d)' : ''}`,
    'i',
  );
  return (name?: string) => name !== undefined && pattern.test(name);
}

/** As `finder`, but a number that is only begun, as in a half-typed plate, finds what it begins. */
export function finderAmong(typed: string, names: Iterable<string | undefined>) {
  const isFound = finder(typed);
  for (const name of names) if (isFound(name)) return isFound;
  const wanted = typed.trim().toLowerCase();
  return (name?: string) => name?.toLowerCase().includes(wanted) ?? false;
}
