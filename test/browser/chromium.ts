import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, onTestFinished } from 'vitest';

function findChromium() {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error('There is no chromium on the PATH. Install it, or set CHROMIUM to its executable.');
  return found;
}

let browser;
afterAll(async () => (await browser)?.close());

export const PHONE = { viewport: { width: 360, height: 740 }, isMobile: true };

/** Whether a page must be scrolled sideways on that phone. */
export const overflows = (page) => page.evaluate(`document.documentElement.scrollWidth > ${PHONE.viewport.width}`);

/** Opens `url` in headless Chromium, with cookies and caches that last for one test. */
export async function openPage(url, options = {}) {
  browser ??= chromium.launch({ executablePath: findChromium() });
  const page = await (await browser).newPage(options);
  onTestFinished(() => page.close());
  await page.goto(url);
  return page;
}

/** Serves an empty page on a loopback port for one test, and gives its origin. */
export async function serveBlankPage() {
  const server = createServer((_request, response) => {
    response.setHeader('content-type', 'text/html').end('<!doctype html><title>Blank</title>');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}
