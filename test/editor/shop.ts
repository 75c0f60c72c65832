// The project that the editor's tests open. It builds without a diagnostic.
export const SHOP = {
  'src/ports.ts': `export interface Pets { all(): string[] }
export interface Payments { pay(): void }
export interface Check { run(): void }
`,
  'src/pets.ts': `import { Service } from 'prewire';
import type { Pets } from './ports.js';

@Service
export class SqlPets implements Pets {
  all(): string[] { return ['🐕 Rex']; }
}
`,
  'src/payments.ts': `import { Bean, Configuration, Order, Primary, Profile, Service } from 'prewire';
import type { Check, Payments } from './ports.js';

@Service @Primary
export class Stripe implements Payments { pay(): void {} }

@Service
export class Cash implements Payments { pay(): void {} }

@Configuration
export class Checks {
  @Bean @Order(2) @Profile('prod') disk(): Check { return { run() {} }; }
  @Bean @Order(1) memory(): Check { return { run() {} }; }
}
`,
  'src/guards.ts': `import { annotation, Aspect, Interceptor, Order } from 'prewire';
import type { HandlerInterceptor, MethodInterceptor, MethodInvocation } from 'prewire';

export const Timed = annotation();
export const Audited = annotation();

@Aspect(Timed) @Order(2)
export class Timing implements MethodInterceptor { invoke(call: MethodInvocation) { return call.proceed(); } }

@Aspect(Audited) @Order(1)
export class Auditing implements MethodInterceptor { invoke(call: MethodInvocation) { return call.proceed(); } }

@Interceptor({ access: 'staff \`[only](x)\`' }) @Order(2)
export class Staff implements HandlerInterceptor { preHandle() { return true; } }

@Interceptor @Order(1)
export class Tracing implements HandlerInterceptor { afterCompletion() {} }
`,
  'src/web.ts': `import { GetMapping, PostMapping, RestController } from 'prewire';
import type { PathVariable, Qualifier, RequestBody } from 'prewire';
import { Audited, Timed } from './guards.js';
import type { Check, Payments, Pets } from './ports.js';

interface NewPet {
  /** @minLength 1 */
  name: string;
}

@RestController('/pets')
export class PetController {
  constructor(
    /* 🐈 */ readonly pets: Pets,
    readonly payments: Payments,
    readonly till: Qualifier<Payments, 'cash'>,
    readonly checks: Check[],
  ) {}

  @GetMapping()
  list() { return this.pets.all(); }

  @GetMapping('/{id}') @Timed @Audited
  find(id: PathVariable<string>) { return { id }; }

  @PostMapping()
  add(pet: RequestBody<NewPet>) { return pet; }
}
`,
};

/** One of the shop's files, with the first `from` replaced. */
export function changed(name: keyof typeof SHOP, from: string, to: string) {
  if (!SHOP[name].includes(from)) throw new Error(`${name} has no '${from}'.`);
  return SHOP[name].replace(from, to);
}
