// Turns trees of calls, in the format of test/spring/transactions.jsonl, into TypeScript, and plays them.
import { build } from '../../support/build.js';

const optionsOf = (options) =>
  Object.entries(options)
    .map(([name, value]) => `${name}: ${name === 'propagation' ? `'${value}'` : `[${[value].flat().join(', ')}]`}`)
    .join(', ');

/** Each method of the tree is one of the class, and calls the others through `this`. */
function classOf(tree, index) {
  const methods = [];
  function add({ transactional, steps }) {
    const at = methods.push('') - 1;
    const lines = steps.map((step) => {
      if (step.write) return `await this.rows.write('${step.write}');`;
      if (step.read) return 'await this.rows.read();';
      if (step.throw) return `fail(new ${step.throw}());`;
      return `await this.${add(step.call)}()${step.catch ? '.catch(() => {})' : ''};`;
    });
    const annotation = transactional ? `@Transactional({ ${optionsOf(transactional)} }) ` : '';
    methods[at] = `${annotation}async m${at}(): Promise<void> { ${lines.join(' ')} }`;
    return `m${at}`;
  }
  add(tree.method);
  return `@Service export class Tree${index} { constructor(private readonly rows: Rows) {}\n${methods.join('\n')} }`;
}

const POOL = `
  import { TransactionalPool } from 'prewire/pg';
  export type Database = TransactionalPool;
  @Configuration export class Pools {
    @Bean pool(url: Value<string, 'url'>) { return new TransactionalPool({ connectionString: url }); }
  }`;

/** `database` is a source that exports the type `Database` of a transaction manager with a method `query`. */
export const projectOf = (trees, database = POOL) =>
  build({
    'database.ts': database,
    'app.ts': `
    import type { Database } from './database.js';
    import { Transactional } from 'prewire/transactions';
    export class Failure extends Error {}
    export class Declined extends Failure {}
    export class Expired extends Declined {}
    function fail(error: Error): void { throw error; }
    @Service export class Rows {
      reads: string[][] = [];
      constructor(readonly database: Database) {}
      async write(name: string) { await this.database.query('INSERT INTO rows VALUES ($1)', [name]); }
      async names(): Promise<string[]> { return (await this.database.query<{ name: string }>('TABLE rows')).rows.map(({ name }) => name).sort(); }
      async read() { this.reads.push(await this.names()); }
    }
    ${trees.map(classOf).join('\n')}`,
  });

/** What the tree at `index` does, in the form of its `expect`. */
export async function play(app, index) {
  const rows = app.get('rows');
  await rows.database.query('CREATE TABLE IF NOT EXISTS rows (name text)');
  await rows.database.query('DELETE FROM rows');
  rows.reads = [];
  const error = await app
    .get(`tree${index}`)
    .m0()
    .then(
      () => null,
      (thrown) => thrown.constructor.name,
    );
  return { rows: await rows.names(), reads: rows.reads, error };
}
