// An application that asks a script what to do wherever users' code runs.

export const SOURCE = `
  import type { Readable } from 'node:stream';

  @Component export class Script {
    /** Gives what \`usual\` gives, unless the request's plan has a fault for this place. */
    at!: <T>(place: string, exchange: Exchange, usual: () => T) => T;
    stream!: (exchange: Exchange) => Readable;
    webStream!: (exchange: Exchange) => ReadableStream;
    events!: (exchange: Exchange) => AsyncIterable<string>;
    made!: (exchange: Exchange) => () => void;
  }

  @Component @Scope('request') export class Visit {
    private readonly release: () => void;
    constructor(readonly exchange: Exchange, private readonly script: Script) { this.release = script.made(exchange); }
    @PreDestroy end() { this.release(); return this.script.at('request bean', this.exchange, () => undefined); }
  }

  @Interceptor({ include: '/guarded/**' }) export class Around implements HandlerInterceptor {
    constructor(private readonly script: Script, private readonly visit: Provider<Visit>) {}
    preHandle(exchange: Exchange) { this.visit.get(); return this.script.at('preHandle', exchange, () => true); }
    postHandle(exchange: Exchange) { return this.script.at('postHandle', exchange, () => undefined); }
    afterCompletion(exchange: Exchange) { return this.script.at('afterCompletion', exchange, () => undefined); }
  }

  export interface Caller { name: string }
  @Component export class Callers implements ArgumentResolver<Caller> {
    constructor(private readonly script: Script) {}
    resolve(exchange: Exchange) { return this.script.at('resolver', exchange, () => ({ name: 'Ada' })); }
  }

  export class Code { constructor(readonly text: string) {} }
  @Component export class Codes implements Converter<Code> {
    constructor(private readonly script: Script, private readonly visit: Provider<Visit>) {}
    convert(text: string) { return this.script.at('converter', this.visit.get().exchange, () => new Code(text)); }
  }

  export interface Row { cell: string }
  @MessageConverter('text/csv') export class Csv implements MessageConverter<Row> {
    constructor(private readonly script: Script) {}
    read(text: string, exchange: Exchange) { return this.script.at('read', exchange, () => ({ cell: text })); }
    write(row: Row, exchange: Exchange) { return this.script.at('write', exchange, () => row.cell); }
  }

  export class Report { constructor(readonly title: string) {} }
  @Component export class Reports implements ResultHandler<Report> {
    constructor(private readonly script: Script) {}
    handle(_report: Report, exchange: Exchange) {
      return this.script.at('result handler', exchange, () => void exchange.reply.send('report'));
    }
  }

  @Component export class Pages implements ViewResolver {
    constructor(private readonly script: Script, private readonly visit: Provider<Visit>) {}
    resolveView(): View {
      const view: View = { render: (_model, exchange) => this.script.at('view', exchange, () => '<p>') };
      return this.script.at('view resolver', this.visit.get().exchange, () => view);
    }
  }

  export class Handled extends Error {}
  @ControllerAdvice export class Advice {
    constructor(private readonly script: Script) {}
    @ExceptionHandler(Handled) @ResponseStatus(409) handled(exchange: Exchange): string {
      return this.script.at('exception handler', exchange, () => 'handled');
    }
  }

  @RestController({ path: ['/open', '/guarded'] }) export class Web {
    constructor(private readonly script: Script) {}
    private give<T>(exchange: Exchange, usual: () => T): T { return this.script.at('handler', exchange, usual); }

    @PostMapping('/json') json(e: Exchange) { return this.give(e, () => ({ id: 1 })); }
    @PostMapping('/text') text(e: Exchange) { return this.give(e, () => 'text'); }
    @PostMapping('/void') nothing(e: Exchange): void { return this.give(e, () => undefined); }
    @PostMapping('/unknown') unknown(e: Exchange): unknown { return this.give(e, () => this.script.stream(e)); }
    @PostMapping('/resolved') resolved(e: Exchange, caller: Caller) { return this.give(e, () => caller); }
    @PostMapping('/converted') converted(e: Exchange, code: RequestParam<Code>) { return this.give(e, () => code.text); }
    @PostMapping('/csv') csv(e: Exchange, row: RequestBody<Row>): Row { return this.give(e, () => row); }
    @PostMapping('/report') report(e: Exchange) { return this.give(e, () => new Report('a')); }
    @PostMapping('/view') view(e: Exchange) { return this.give(e, () => new ModelAndView('page')); }
    @PostMapping('/handled') handled(e: Exchange): string { return this.give(e, () => { throw new Handled(); }); }
    @PostMapping('/stream') stream(e: Exchange) { return this.give(e, () => this.script.stream(e)); }
    @PostMapping('/web-stream') webStream(e: Exchange) { return this.give(e, () => this.script.webStream(e)); }
    @PostMapping('/entity') entity(e: Exchange) { return this.give(e, () => ResponseEntity.ok(this.script.stream(e)).cookie('a', 'b')); }
    @PostMapping('/fetch') fetch(e: Exchange) { return this.give(e, () => new Response(this.script.webStream(e))); }
    @PostMapping('/events') events(e: Exchange) { return this.give(e, () => this.script.events(e)); }
    @PostMapping('/echo') echo(e: Exchange, body: RequestBody<Readable>) { return this.give(e, () => body); }
  }`;

/** Each route, with the places that only it reaches. */
export const ROUTES = {
  json: [],
  text: [],
  void: [],
  unknown: ['stream'],
  resolved: ['resolver'],
  converted: ['converter', 'request bean'],
  csv: ['read', 'write'],
  report: ['result handler'],
  view: ['view resolver', 'view'],
  handled: ['exception handler'],
  stream: ['stream'],
  'web-stream': ['stream'],
  entity: ['stream'],
  fetch: ['stream'],
  events: ['stream', 'end of stream'],
  echo: [],
};

export const INTERCEPTED = ['preHandle', 'postHandle', 'afterCompletion', 'request bean'];
