// The same repository on each library. None of them knows of Prewire's transactions.
import type { NodePgDatabase } from 'drizzle-orm/node-postgres';
import type { Kysely } from 'kysely';
import type pg from 'pg';
import { Repository, Service } from 'prewire';
import { Transactional } from 'prewire/transactions';
import type { DataSource } from 'typeorm';
import type { PrismaClient } from './generated/client.js';
import { Name, names, type Tables } from './schema.js';

type Block = (insert: (name: string) => PromiseLike<unknown>) => Promise<void>;

interface Names {
  insert(name: string): PromiseLike<unknown>;
  all(): PromiseLike<{ name: string }[]>;
  /** The library's own transaction. */
  transaction(block: Block): Promise<void>;
}

const INSERT = 'INSERT INTO names VALUES ($1)';

@Repository
export class PgNames implements Names {
  constructor(private readonly pool: pg.Pool) {}
  insert = (name: string) => this.pool.query(INSERT, [name]);
  all = async () => (await this.pool.query<{ name: string }>('TABLE names')).rows;
  async transaction(block: Block) {
    const client = await this.pool.connect();
    try {
      await client.query('BEGIN');
      await block((name) => client.query(INSERT, [name]));
      await client.query('COMMIT');
    } catch (error) {
      await client.query('ROLLBACK');
      throw error;
    } finally {
      client.release();
    }
  }
}

@Repository
export class KyselyNames implements Names {
  constructor(private readonly db: Kysely<Tables>) {}
  insert = (name: string, db = this.db) => db.insertInto('names').values({ name }).execute();
  all = () => this.db.selectFrom('names').selectAll().execute();
  transaction = (block: Block) => this.db.transaction().execute((own) => block((name) => this.insert(name, own)));
}

@Repository
export class DrizzleNames implements Names {
  constructor(private readonly db: NodePgDatabase) {}
  insert = (name: string) => this.db.insert(names).values({ name });
  all = () => this.db.select().from(names);
  transaction = (block: Block) => this.db.transaction((own) => block((name) => own.insert(names).values({ name })));
}

@Repository
export class TypeormNames implements Names {
  constructor(private readonly source: DataSource) {}
  insert = (name: string) => this.source.manager.insert(Name, { name });
  all = () => this.source.manager.find(Name);
  transaction = (block: Block) => this.source.transaction((own) => block((name) => own.insert(Name, { name })));
}

@Repository
export class PrismaNames implements Names {
  constructor(private readonly prisma: PrismaClient) {}
  insert = (name: string) => this.prisma.name.create({ data: { name } });
  all = () => this.prisma.name.findMany();
  transaction = (block: Block) =>
    this.prisma.$transaction((own) => block((name) => own.name.create({ data: { name } })));
}

@Service
export class Work {
  @Transactional
  async run(block: () => unknown): Promise<unknown> {
    return block();
  }
}
