// An application whose transactions commit, roll back and lose their clients, and which reports its pool with its heap.
import { soakMain } from './soak.mjs';
import { databaseConfiguration } from './transactions.mjs';

export const SCHEMA = 'CREATE UNLOGGED TABLE writes (number int NOT NULL, fate text NOT NULL)';

const controllers = `
import { once } from 'node:events';
import { GetMapping, HttpError, PostMapping, RestController } from 'prewire';
import type { Exchange, Int, PathVariable } from 'prewire';
import { TransactionalPool } from 'prewire/pg';
import { Transactional } from 'prewire/transactions';

export const counts = { kept: 0, undone: 0, unhandledRejections: 0 };

@RestController
export class WriteController {
  constructor(private readonly pool: TransactionalPool) {}

  private async write(number: number, fate: 'kept' | 'undone', through: Pick<TransactionalPool, 'query'> = this.pool) {
    await through.query('INSERT INTO writes VALUES ($1, $2)', [number, fate]);
    counts[fate]++;
  }

  @PostMapping('/commit/{number}') @Transactional({ timeout: '1m' })
  async commit(number: PathVariable<Int>): Promise<void> {
    await this.write(number, 'kept');
  }

  @PostMapping('/throw/{number}') @Transactional({ propagation: 'NESTED' })
  async refuse(number: PathVariable<Int>): Promise<void> {
    await this.write(number, 'undone');
    throw new HttpError(409);
  }

  @PostMapping('/caught/{number}') @Transactional
  async caught(number: PathVariable<Int>): Promise<void> {
    await this.write(number, 'undone');
    await this.pool.query('SELECT 1/0').catch(() => undefined);
  }

  @PostMapping('/savepoints/{number}') @Transactional
  async savepoints(number: PathVariable<Int>): Promise<void> {
    await this.refuse(number).catch(() => undefined);
    const client = await this.pool.connect();
    await client.query('BEGIN');
    await this.write(number, 'kept', client);
    await client.query('COMMIT');
    client.release();
  }

  /** Tells the client, within the transaction, that it may leave, and goes on once it has. */
  @PostMapping('/left/{fate}/{number}') @Transactional
  async left(fate: PathVariable<'kept' | 'undone'>, number: PathVariable<Int>, { reply }: Exchange): Promise<void> {
    const closed = once(reply.raw, 'close');
    await this.write(number, fate);
    reply.raw.writeProcessing();
    await closed;
    if (fate === 'undone') throw new Error('The client has left.');
  }

  @GetMapping('/state')
  state() {
    globalThis.gc!();
    globalThis.gc!();
    const { totalCount, idleCount, waitingCount } = this.pool;
    const open = { connections: totalCount - idleCount, waiting: waitingCount };
    return { heapBytes: process.memoryUsage().heapUsed, counts, open };
  }
}`;

export const sources = { 'main.ts': soakMain, 'database.ts': databaseConfiguration, 'controllers.ts': controllers };
