import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { HOSTILE, HOSTILE_SOURCE } from '../reports/hostile.js';
import { report, reportData, contextOf } from '../reports/subject.js';
import { build } from '../support/build.js';
import { openPage } from './chromium.js';

function pageOf(source) {
  const project = build(source);
  const path = join(project.folder, 'graph.html');
  writeFileSync(path, report('text/page').pageText(reportData('graph').graphOf(contextOf(project))));
  return pathToFileURL(path).href;
}

const resource = (_, n) => `
  @Repository export class Store${n} { constructor(database: Database) {} }
  @Service export class Service${n} { constructor(store: Store${n}) {} }
  @RestController('/item${n}') export class Controller${n} {
    constructor(service: Service${n}) {}
    @GetMapping() list() {} @PostMapping() add() {}
    @GetMapping('/{id}') find() {} @PutMapping('/{id}') replace() {} @DeleteMapping('/{id}') remove() {}
  }`;
const large = pageOf(`@Component export class Database {} ${Array.from({ length: 200 }, resource).join('')}`);

const labelsOf = async (page) => (await page.locator('svg text').allTextContents()).sort();

test('a large graph opens on its hub, with boxes that are apart and hold their text', async () => {
  const page = await openPage(large);
  expect(await page.textContent('#found')).toBe('601 beans, 1000 routes');
  expect(await page.textContent('h1')).toBe('database');
  const boxes = await page.$$eval('svg a', (links) =>
    links.map((link) => ['rect', 'text'].map((part) => link.querySelector(part).getBoundingClientRect().toJSON())),
  );
  expect(boxes.length).toBeGreaterThan(16);
  expect(boxes.length).toBeLessThan(70);
  for (const [box, text] of boxes) {
    expect(text.height).toBeGreaterThan(12);
    expect(text.width).toBeLessThan(box.width);
    const overlaps = ([b]) => b.left < box.right && box.left < b.right && b.top < box.bottom && box.top < b.bottom;
    expect(boxes.filter(overlaps)).toHaveLength(1);
  }

  await page.locator('svg .more', { hasText: '184 more' }).click();
  expect(await page.textContent('#found')).toBe('database is needed by 200 beans, 0 routes');
});

test('a search leads to a route, a click to a bean, and Back returns', async () => {
  const page = await openPage(large);
  await page.fill('#search', 'put item137');
  expect(await page.textContent('#found')).toBe('0 beans, 1 route');
  await page.press('#search', 'Enter');
  await expect.poll(() => page.textContent('h1')).toBe('PUT /item137/{id}');
  expect(await labelsOf(page)).toEqual(['PUT /item137/{id}', 'controller137', 'database', 'service137', 'store137']);

  await page.locator('svg a', { hasText: 'service137' }).click();
  await expect.poll(() => page.textContent('h1')).toBe('service137');
  expect(await page.locator('svg .route').count()).toBe(5);
  await page.goBack();
  await expect.poll(() => page.textContent('h1')).toBe('PUT /item137/{id}');
});

test('a small graph is drawn whole, loads nothing, and shows hostile names as text', async () => {
  const page = await openPage(pageOf(HOSTILE_SOURCE));
  expect(await labelsOf(page)).toEqual([`${HOSTILE.slice(0, 39)}…`, 'GET /<b>"a"', 'door']);
  await page.locator('#results a').first().click();
  await expect.poll(() => page.textContent('h1')).toBe(HOSTILE);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await page.evaluate(() => performance.getEntriesByType('resource'))).toEqual([]);
});
