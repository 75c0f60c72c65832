import { BodyLimit, Component, CrossOrigin, GetMapping, PostConstruct, PostMapping, PreDestroy } from 'prewire';
import { Profile, RestController, Scope } from 'prewire';
import type { Int, PathVariable, Provider, Qualifier, RequestBody, Value } from 'prewire';

@Profile('dev')
export abstract class DebugPages {}

@RestController
export class Dump extends DebugPages {}

export abstract class Orphan {
  @GetMapping('/orphan')
  find(): void {}
}

@Component
@Scope('prototype')
export class Session {
  @PreDestroy
  close(): void {}
}

@Component
export class Mailer {
  private readonly sessions!: Provider<Session>;
  private readonly dump!: Qualifier<Dump, 'dump'>;
  static host: Value<string, 'mail.host'>;
  readonly port: Value<Int, 'mail.port'> = 25;
}

export class Plain {
  readonly port: Value<Int, 'port'> = 80;
}

@RestController('/pets')
@CrossOrigin({ origins: ['https://*.example.com', 'app.example', 'https://app.example/', 'http://localhost:5173'] })
export class Pets {
  @GetMapping()
  @BodyLimit(100)
  list(): void {
    this.shared(1);
  }

  @PostMapping('/{id}')
  add(pet: RequestBody<{ id: PathVariable<Int>; name: string }>): void {}

  remove(id: PathVariable<Int>): void {}

  shared(id: PathVariable<Int>): void {}
}

@Component
@Profile('dev')
@Profile('!dev')
export class Never {}

@Component
export class Warmer {
  @PostConstruct
  async *warm() {}
}
