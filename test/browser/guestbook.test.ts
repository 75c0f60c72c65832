import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { build } from '../support/build.js';
import { openPage, overflows, PHONE } from './chromium.js';

const EXAMPLE = join(import.meta.dirname, '../../examples/guestbook');

let server;
let url;
beforeAll(async () => {
  const sources = readdirSync(join(EXAMPLE, 'src')).map((name) => [
    name,
    readFileSync(join(EXAMPLE, 'src', name), 'utf8'),
  ]);
  const { folder, report } = build(Object.fromEntries(sources));
  if (report) throw new Error(report);
  for (const name of ['views', 'public']) cpSync(join(EXAMPLE, name), join(folder, name), { recursive: true });
  server = spawn(process.execPath, [join(folder, 'dist/main.js')], {
    env: { ...process.env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const [output] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
  [url] = String(output).match(/http:\S+/);
});
afterAll(() => server?.kill());

async function sign(page, name, message) {
  await page.getByLabel('Name').fill(name);
  await page.getByLabel('Message').fill(message);
  const [response] = await Promise.all([
    page.waitForResponse(`${url}/entries`),
    page.waitForEvent('load'),
    page.getByRole('button').click(),
  ]);
  return response.status();
}

test('the welcome page leads to a form, whose entries are shown as text', async () => {
  const page = await openPage(url);
  expect(await page.title()).toBe('Welcome');
  await page.getByRole('link').click();
  expect(await sign(page, 'Zoë <b>', '<script>document.title = "taken"</script>')).toBe(303);

  // After the redirect, a reload does not post again.
  await page.reload();
  expect(await page.locator('article > *').allTextContents()).toEqual([
    'Zoë <b>',
    '<script>document.title = "taken"</script>',
  ]);
  expect(await page.title()).toBe('Guestbook');
  expect(await page.evaluate('getComputedStyle(document.body).maxWidth')).toBe('512px');
});

test('a form with a mistake comes back as it was typed, with the message by its field', async () => {
  const page = await openPage(`${url}/entries`, PHONE);
  const message = '\n</textarea> "Hello"\n& goodbye';
  expect(await sign(page, '  ', message)).toBe(400);
  const [nameBox, messageBox] = [page.getByLabel('Name'), page.getByLabel('Message')];
  expect([await nameBox.inputValue(), await messageBox.inputValue()]).toEqual(['  ', message]);

  const session = await page.context().newCDPSession(page);
  const { nodes } = await session.send('Accessibility.getFullAXTree');
  const announced = nodes
    .filter(({ role }) => role?.value === 'textbox')
    .map(({ name, description, properties }) => [
      name.value,
      description?.value,
      properties.find((one) => one.name === 'invalid').value.value,
    ]);
  expect(announced).toEqual([
    ['Name', 'The name must not be blank.', 'true'],
    ['Message', undefined, 'false'],
  ]);
  await expect.poll(() => page.evaluate('document.activeElement.id')).toBe('name');
  expect(await overflows(page)).toBe(false);

  expect(await sign(page, '"><b>', ' \n ')).toBe(400);
  expect(await nameBox.inputValue()).toBe('"><b>');
  expect(await page.getByRole('alert').allTextContents()).toEqual(['The message must not be blank.']);
});

test('a full box with line breaks is accepted and shown with them, and one more character is not', async () => {
  const page = await openPage(`${url}/entries`, PHONE);
  const message = `${'a'.repeat(138)}\nb\n${'c'.repeat(139)}`;
  expect(await sign(page, 'Ada', message)).toBe(303);
  expect(await page.locator('article p').first().innerText()).toBe(message);
  expect(await overflows(page)).toBe(false);

  await page.evaluate("document.querySelectorAll('[maxlength]').forEach((box) => box.removeAttribute('maxlength'))");
  expect(await sign(page, 'A'.repeat(41), `${message}c`)).toBe(400);
  expect(await page.getByRole('alert').allTextContents()).toEqual([
    'The name must have at most 40 characters.',
    'The message must have at most 280 characters.',
  ]);
});

test('a form that is sent twice is saved once, but the same words from a new form are saved again', async () => {
  const page = await openPage(`${url}/entries`);
  await page.getByLabel('Name').fill('Twice');
  await page.getByLabel('Message').fill('Again');
  await page.evaluate(
    `fetch('/entries', { method: 'POST', body: new URLSearchParams(new FormData(document.forms[0])) })`,
  );
  const saved = () => page.getByRole('heading', { name: 'Twice' }).count();
  await sign(page, 'Twice', 'Again');
  expect(await saved()).toBe(1);
  await sign(page, 'Twice', 'Again');
  expect(await saved()).toBe(2);
});
