import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { HOSTILE, HOSTILE_SOURCE } from '../reports/hostile.js';
import { report, reportData, contextOf } from '../reports/subject.js';
import { build } from '../support/build.js';
import { openPage, overflows, PHONE } from './chromium.js';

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

const LONG = '/api/organisations/{organisation}/shelters/{shelter}/pets';
const SHELTER = `
  @Component export class Database {}
  @Repository export class PetRepository { constructor(database: Database) {} }
  @Service export class AdoptionService { constructor(pets: PetRepository) {} }
  @Interceptor export class SignIn { constructor(database: Database) {} preHandle() { return true; } }
  @RestController('${LONG}') export class PetController {
    constructor(adoptions: AdoptionService) {}
    ${['a', 'b', 'c', 'd', 'e'].map((name) => `@GetMapping('/${name}') ${name}() {}`).join(' ')}
  }
  @RestController('/staff') export class StaffController {
    constructor(database: Database) {}
    @GetMapping() list() {} @GetMapping({ params: 'full' }) full() {} @PostMapping() add() {} @DeleteMapping() clear() {}
  }`;
const shelter = pageOf(SHELTER);
const LAPTOP = { viewport: { width: 1280, height: 720 } };

/** The labels of the boxes that reach beyond the canvas, between these two of its sides. */
const cutOff = (page, [low, high] = ['left', 'right']) =>
  page.$$eval(
    'svg a',
    (links, [low, high]) => {
      const canvas = links[0].closest('#canvas').getBoundingClientRect();
      const isOutside = (box) => box[low] < canvas[low] || box[high] > canvas[high];
      return links.filter((link) => isOutside(link.getBoundingClientRect())).map((link) => link.lastChild.textContent);
    },
    [low, high],
  );

test('when all routes are drawn there are no more, and each name is whole at 1,280 pixels', async () => {
  const page = await openPage(`${shelter}#bean=database`, LAPTOP);
  expect(await page.locator('svg .route').count()).toBe(9);
  expect(await page.locator('svg .more').count()).toBe(0);
  expect(await labelsOf(page)).toContain(`GET ${LONG}/e`);
  expect(await cutOff(page)).toEqual([]);
});

test('zooms by the buttons and the wheel, and fits the whole picture', async () => {
  const page = await openPage(large, LAPTOP);
  const width = async () => (await page.locator('svg').boundingBox()).width;
  const opened = await width();
  await page.getByLabel('Zoom in').click();
  expect((await width()) / opened).toBeCloseTo(1.25, 1);
  await page.getByLabel('Zoom out').click();
  expect((await width()) / opened).toBeCloseTo(1, 1);
  await page.hover('#canvas');
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -300);
  await page.keyboard.up('Control');
  await expect.poll(width).toBeGreaterThan(1.5 * opened);
  expect(await cutOff(page, ['top', 'bottom'])).not.toEqual([]);
  await page.getByRole('button', { name: 'Fit' }).click();
  expect([await cutOff(page), await cutOff(page, ['top', 'bottom'])]).toEqual([[], []]);
});

test('a saved link opens the same after a rebuild, or says that it cannot', async () => {
  const page = await openPage(shelter);
  const linkOf = (text) => page.locator('#results a', { hasText: text }).getAttribute('href');
  const links = await Promise.all(
    ['PetRepository', 'StaffController.full', 'StaffController.add', 'SignIn'].map(linkOf),
  );
  const rebuilt =
    pageOf(`@Component export class First {} @RestController export class Home { @GetMapping('/a') a() {} }
    export namespace other { @Component export class SignIn {} }
    ${SHELTER.replace('@PostMapping() add() {}', '')}`);
  const [bean, route, removed, shared] = await Promise.all(links.map((link) => openPage(rebuilt + link)));
  expect(await bean.textContent('h1')).toBe('petRepository');
  expect(await route.textContent('#about')).toContain('StaffController.full');
  expect(await removed.textContent('h1')).toBe('The whole application');
  expect(await removed.textContent('#notice')).toContain('is not in the application');
  expect(await shared.textContent('#found')).toBe('The link fits 2 beans, 0 routes');
  await shared.locator('#results a').last().click();
  await expect.poll(() => shared.textContent('h1')).toBe('signIn');
});

test('a marked link leads back to the overview, and the sidebar follows', async () => {
  const page = await openPage(`${large}#bean=database`);
  const overview = page.getByRole('link', { name: 'Overview' });
  await page.locator('svg .more', { hasText: '184 more' }).click();
  await page.locator('#results a').last().click();
  await expect.poll(() => page.textContent('#found')).toBe('601 beans, 1000 routes');
  await page.fill('#search', 'store13');
  await overview.click();
  await expect.poll(() => page.textContent('#found')).toBe('601 beans, 1000 routes');
  expect([await page.inputValue('#search'), await overview.isVisible()]).toEqual(['', false]);
});

test('lists all the routes that reach a bean, drawn or not', async () => {
  const page = await openPage(`${large}#bean=database`);
  expect(await page.textContent('summary')).toBe('Reached by 1000 routes');
  expect(await page.locator('#routes a').count()).toBe(1000);
  await page.goto(`${large}#bean=store7`);
  await expect.poll(() => page.textContent('summary')).toBe('Reached by 5 routes');
  await page.locator('#routes a', { hasText: 'DELETE /item7/{id}' }).click();
  await expect.poll(() => page.textContent('h1')).toBe('DELETE /item7/{id}');
  expect(await page.isVisible('summary')).toBe(false);
});

test('fits a phone', async () => {
  expect(await overflows(await openPage(`${shelter}#bean=database`, PHONE))).toBe(false);
});

test('a small graph is drawn whole, loads nothing, and shows hostile names as text', async () => {
  const page = await openPage(pageOf(HOSTILE_SOURCE));
  expect(await labelsOf(page)).toEqual([`${HOSTILE.slice(0, 39)}…`, 'GET /<b>"a"', 'door']);
  await page.locator('#results a').first().click();
  await expect.poll(() => page.textContent('h1')).toBe(HOSTILE);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await page.evaluate(() => performance.getEntriesByType('resource'))).toEqual([]);
});
