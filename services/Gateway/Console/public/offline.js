// A service worker that lets the console open with no signal. It holds the console's own files, and
// no data.
const cacheName = 'replan-console';
const patienceMs = 4000;

/** Keeps a page together with the files that it names, and drops those of earlier releases. */
async function keep(page) {
  const cache = await caches.open(cacheName);
  const html = await page.clone().text();
  if (html === (await (await cache.match('/'))?.text())) return;
  const files = [...html.matchAll(/(?:src|href)="(\/[^"]+)"/g)].map(([, path]) => path);
  for (const request of await cache.keys()) await cache.delete(request);
  await cache.addAll([...new Set(files)]);
  await cache.put('/', page);
}

async function openPage(event) {
  const kept = await caches.match('/');
  try {
    const page = await fetch(event.request.url, {
      signal: kept && AbortSignal.timeout(patienceMs),
    });
    if (!page.ok) return kept ?? page;
    event.waitUntil(keep(page.clone()));
    return page;
  } catch (error) {
    if (kept) return kept;
    throw error;
  }
}

async function openFile(event) {
  const cache = await caches.open(cacheName);
  const kept = await cache.match(event.request);
  if (kept) return kept;
  const file = await fetch(event.request);
  if (file.ok) event.waitUntil(cache.put(event.request, file.clone()));
  return file;
}

self.addEventListener('install', (event) => {
  event.waitUntil(
    fetch('/')
      .then(keep)
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));

self.addEventListener('fetch', (event) => {
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== 'GET') return;
  if (pathname === '/') event.respondWith(openPage(event));
  else if (pathname.startsWith('/assets/') || pathname === '/logo.svg')
    event.respondWith(openFile(event));
});
