// One handler that writes an order and its line in a transaction, for each contender, on a pool of ten connections.
import { fastify } from './fastify.mjs';
import { nest } from './nest.mjs';
import { main, prewire } from './prewire.mjs';

/** Unlogged, so that a commit does not wait for the disk, and the server is as busy as it can be. */
export const SCHEMA = `
  CREATE UNLOGGED TABLE orders (id serial, customer int NOT NULL);
  CREATE UNLOGGED TABLE lines (order_id int NOT NULL, quantity int NOT NULL CHECK (quantity > 0))`;

const POOL_CONFIG = '{ connectionString: process.env.DATABASE_URL, max: 10 }';

/** Customer 0 has a line that the table refuses, after the order has been written. */
const statements = (through) => `
    const { rows } = await ${through}.query('INSERT INTO orders (customer) VALUES ($1) RETURNING id', [customer]);
    await ${through}.query('INSERT INTO lines VALUES ($1, $2)', [rows[0].id, customer]);`;

export const databaseConfiguration = `
import { Bean, Configuration } from 'prewire';
import { TransactionalPool } from 'prewire/pg';

@Configuration
export class Database {
  @Bean pool() { return new TransactionalPool(${POOL_CONFIG}); }
}`;

const prewireController = `
import { PostMapping, RestController, type Int, type PathVariable } from 'prewire';
import { TransactionalPool } from 'prewire/pg';
import { Transactional } from 'prewire/transactions';

@RestController
export class OrderController {
  constructor(private readonly pool: TransactionalPool) {}

  @PostMapping('/orders/{customer}') @Transactional
  async place(customer: PathVariable<Int>): Promise<{ customer: number }> {${statements('this.pool')}
    return { customer };
  }
}`;

const fastifyMain = `
import Fastify from 'fastify';
import pg from 'pg';

const pool = new pg.Pool(${POOL_CONFIG});
const app = Fastify({ logger: false });
app.post<{ Params: { customer: string } }>('/orders/:customer', async (request) => {
  const customer = Number(request.params.customer);
  if (!Number.isSafeInteger(customer)) throw Object.assign(new Error('Invalid customer'), { statusCode: 400 });
  const client = await pool.connect();
  try {
    await client.query('BEGIN');${statements('client')}
    await client.query('COMMIT');
    return { customer };
  } catch (error) {
    await client.query('ROLLBACK');
    throw error;
  } finally {
    client.release();
  }
});
console.log(await app.listen({ port: 0, host: '127.0.0.1' }));`;

// The package has adapters for ORMs but none for plain pg. This one adds nothing to the driver's cost.
const nestMain = `
import { ClsPluginTransactional, Transactional, TransactionHost, type TransactionalAdapter } from '@nestjs-cls/transactional';
import { Controller, HttpCode, Module, Param, ParseIntPipe, Post } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { ClsModule } from 'nestjs-cls';
import pg from 'pg';

type Adapter = TransactionalAdapter<pg.Pool, pg.Pool | pg.PoolClient, object>;

const adapter: Adapter = {
  connection: new pg.Pool(${POOL_CONFIG}),
  optionsFactory: (pool) => ({
    getFallbackInstance: () => pool,
    async wrapWithTransaction(_options, work, setClient) {
      const client = await pool.connect();
      try {
        await client.query('BEGIN');
        setClient(client);
        const result = await work();
        await client.query('COMMIT');
        return result;
      } catch (error) {
        await client.query('ROLLBACK');
        throw error;
      } finally {
        client.release();
      }
    },
  }),
};

@Controller()
class OrderController {
  constructor(private readonly host: TransactionHost<Adapter>) {}

  @Post('/orders/:customer') @HttpCode(200) @Transactional()
  async place(@Param('customer', ParseIntPipe) customer: number): Promise<{ customer: number }> {${statements('this.host.tx')}
    return { customer };
  }
}

@Module({
  imports: [ClsModule.forRoot({ plugins: [new ClsPluginTransactional({ adapter })] })],
  controllers: [OrderController],
})
class AppModule {}

const app = await NestFactory.create<NestFastifyApplication>(AppModule, new FastifyAdapter(), { logger: false });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());`;

const writtenAs = (contender, sources) => ({
  ...contender,
  id: `${contender.id}-transactions`,
  sources: () => sources,
});

export const transactionalContenders = [
  writtenAs(prewire, { 'main.ts': main, 'database.ts': databaseConfiguration, 'orders.ts': prewireController }),
  writtenAs(nest, { 'main.ts': nestMain }),
  writtenAs(fastify, { 'main.ts': fastifyMain }),
];
