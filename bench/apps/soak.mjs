// An application that counts what it opens and closes, and reports that with its heap.
export const soakMain = `
import { createApplication } from 'prewire';
import { counts } from './controllers.js';

process.on('unhandledRejection', () => counts.unhandledRejections++);
// Faults are formatted as in production, and then thrown away.
const app = await createApplication({ logger: { level: 'error', stream: { write: () => undefined } } });
console.log(await app.listen({ port: 0, host: '127.0.0.1' }));`;

const controllers = `
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { Component, ExceptionHandler, GetMapping, HttpError, Interceptor, PostMapping } from 'prewire';
import { PreDestroy, ResponseStatus, RestController, Scope } from 'prewire';
import type { HandlerInterceptor, Int, Logger, PathVariable, Provider, RequestBody } from 'prewire';

export const counts = { beans: 0, streams: 0, intercepted: 0, unhandledRejections: 0 };
export const open = { beans: 0, streams: 0, intercepted: 0 };

function opened(kind: keyof typeof open): void {
  counts[kind]++;
  open[kind]++;
}

export class Conflict extends Error {}

@Component @Scope('request')
export class Visit {
  readonly notes: string[] = [];
  constructor() { opened('beans'); }
  @PreDestroy async end(): Promise<void> { await null; open.beans--; }
}

@Interceptor({ include: '/work/**' })
export class Audit implements HandlerInterceptor {
  constructor(private readonly visit: Provider<Visit>) {}
  preHandle(): boolean { opened('intercepted'); this.visit.get().notes.push('seen'); return true; }
  afterCompletion(): void { open.intercepted--; }
}

@RestController('/work')
export class WorkController {
  constructor(private readonly visit: Provider<Visit>, private readonly log: Logger) {}

  @GetMapping('/items/{id}')
  async find(id: PathVariable<Int>) { await null; this.log.debug('found'); return { id, notes: this.visit.get().notes }; }
  @PostMapping('/items') add(item: RequestBody<{ name: string }>) { return item; }

  @GetMapping('/refused') refused(): string { throw new HttpError(403); }
  @GetMapping('/conflict') async conflict(): Promise<string> { throw new Conflict(); }
  @GetMapping('/broken') async broken(): Promise<string> { throw new Error('broken'); }
  @ExceptionHandler(Conflict) @ResponseStatus(409) onConflict() { return { conflict: true }; }

  @PostMapping('/form') form(form: RequestBody<{ file: File }>) { return { size: form.file.size }; }
  @PostMapping('/stream')
  async upload(body: RequestBody<Readable>) {
    opened('streams');
    try { return { chunks: (await body.toArray()).length }; } finally { open.streams--; }
  }

  @GetMapping('/download')
  download(): Readable {
    opened('streams');
    return new Readable({
      read() { setImmediate(() => this.push(Buffer.alloc(16_384))); },
      destroy(error, done) { open.streams--; done(error); },
    });
  }
  @GetMapping('/events')
  async *events(): AsyncIterable<string> {
    opened('streams');
    try { for (;;) { yield 'tick'; await sleep(2); } } finally { open.streams--; }
  }
}

@RestController
export class StateController {
  @GetMapping('/plain/{id}') plain(id: PathVariable<Int>) { return { id }; }
  @GetMapping('/state')
  state() {
    globalThis.gc!();
    globalThis.gc!();
    return { heapBytes: process.memoryUsage().heapUsed, counts, open };
  }
}`;

export const soakSources = { 'main.ts': soakMain, 'controllers.ts': controllers };
