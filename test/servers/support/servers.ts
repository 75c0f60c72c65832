// Test files run in parallel against one PostgreSQL and one Redis. What they create is removed with the servers.
import { randomUUID } from 'node:crypto';
import pg from 'pg';

const uniqueName = () => `test_${randomUUID().replaceAll('-', '')}`;

/** Creates an empty database, and gives its URL. */
export async function createDatabase() {
  const name = uniqueName();
  const client = new pg.Client({ connectionString: process.env.DATABASE_URL });
  await client.connect();
  try {
    await client.query(`CREATE DATABASE ${name}`);
  } finally {
    await client.end();
  }
  const url = new URL(process.env.DATABASE_URL);
  url.pathname = name;
  return url.href;
}

/** A prefix for Redis keys that no other test uses. It has only letters, digits and underscores. */
export const createKeyPrefix = uniqueName;
