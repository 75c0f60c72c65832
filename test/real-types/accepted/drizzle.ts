import { GetMapping, PostMapping, RestController, type RequestBody } from 'prewire';
import { drizzle } from 'drizzle-orm/sql-js';
import { integer, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import initSqlJs from 'sql.js';

export const posts = sqliteTable('posts', {
  id: integer().primaryKey(),
  title: text().notNull(),
  bio: text(),
  state: text({ enum: ['draft', 'live'] }),
  at: integer({ mode: 'timestamp' }),
  meta: text({ mode: 'json' }).$type<{ views: number }>(),
});

const sqlite = new (await initSqlJs()).Database();
sqlite.run('create table posts (id integer primary key, title, bio, state, at, meta)');
const db = drizzle(sqlite, { schema: { posts } });
db.insert(posts)
  .values({ title: 'Hello', state: 'live', at: new Date(0), meta: { views: 1 } })
  .run();

@RestController('/drizzle')
export class DrizzleController {
  @GetMapping('/rows')
  rows() {
    return db.select().from(posts).all();
  }

  @GetMapping('/query')
  query() {
    return db.select({ name: posts.title, at: posts.at }).from(posts);
  }

  @PostMapping('/insert')
  insert(body: RequestBody<typeof posts.$inferInsert>) {
    return body;
  }
}
