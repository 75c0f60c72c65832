@RestController('/orders')
export class Orders {
  list(): string[] { return []; }
}

@ConfigurationProperties('auth')
export class AuthSettings {
  private readonly secret?: string;
  #issuer?: string;
  // These are the class's own.
  private readonly keys = new Map<string, string>();
  private cached?: string;
  get key(): string { return (this.cached ??= `${this.#issuer}${this.secret}`); }
}

@Configuration
export class Connections {
  @Bean({ destroyMethod: 'end' }) @Scope('prototype') named() { return { end() {} }; }
  @Bean @Scope('prototype') inferred() { return { close() {} }; }
}

@Interceptor
export class Envelope {
  async postHandle(_: Exchange, result: unknown) { return { data: result }; }
}

@Interceptor
export class Stamp {
  postHandle({ reply }: Exchange) { return reply.header('x-stamp', '1'); }
}

class Gone extends HttpError {}

@RestController('/pets')
@CrossOrigin({ origins: ['https://app.example:443', 'https://app.example:8443', 'http://app.example:443'] })
export class Pets {
  private readonly tenant?: RequestHeader<string, 'x-tenant'>;

  @PostMapping() add(pet: RequestBody<{ price: Value<number, 'price'> }>): void {}
  @GetMapping('/{id}') async find(id: PathVariable<Int>) { return id > 1 ? { id } : new Gone(410); }
  @GetMapping('/news') news() { return new ServerSentEvent('hello'); }
  @GetMapping('/feed') async *feed() { yield new ServerSentEvent('hello'); }

  unused(): void {}
}
