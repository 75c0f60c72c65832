// The other tests here rely on these faults being real.
import { Redis } from 'ioredis';
import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startProxy } from './support/proxy.js';
import { createDatabase, createKeyPrefix } from './support/servers.js';

function poolAt(connectionString) {
  const pool = new pg.Pool({ connectionString }).on('error', () => {});
  onTestFinished(() => pool.end());
  return pool;
}

test('each database is empty and separate', async () => {
  for (const url of await Promise.all([createDatabase(), createDatabase()])) {
    expect((await poolAt(url).query('CREATE TABLE pets (id int)')).command).toBe('CREATE');
  }
});

test('the proxy loses a request, loses a reply, and goes down', async () => {
  const url = await createDatabase();
  const proxy = await startProxy(url);
  onTestFinished(proxy.close);
  const [direct, proxied] = [poolAt(url), poolAt(proxy.url)];
  await proxied.query('CREATE TABLE pets (id int)');

  proxy.cutAt('INSERT');
  await expect(proxied.query('INSERT INTO pets VALUES (1)')).rejects.toThrow();
  proxy.cutAt('INSERT', 'reply');
  await expect(proxied.query('INSERT INTO pets VALUES (2)')).rejects.toThrow();
  await vi.waitFor(async () => expect((await direct.query('TABLE pets')).rows).toEqual([{ id: 2 }]), 30_000);

  proxy.down();
  await expect(proxied.query('TABLE pets')).rejects.toThrow();
  proxy.up();
  expect((await proxied.query('TABLE pets')).rowCount).toBe(1);
});

test('a proxy that hangs delivers once it is up again', async () => {
  const proxy = await startProxy(process.env.REDIS_URL);
  const keyPrefix = createKeyPrefix();
  const [direct, proxied] = [process.env.REDIS_URL, proxy.url].map((url) => new Redis(url, { keyPrefix }));
  onTestFinished(() => (direct.disconnect(), proxied.disconnect(), proxy.close()));
  await proxied.ping();

  proxy.hang();
  const written = proxied.set('pet', 'Rex');
  expect(await direct.get('pet')).toBeNull();
  proxy.up();
  await written;
  expect(await direct.get('pet')).toBe('Rex');
});
