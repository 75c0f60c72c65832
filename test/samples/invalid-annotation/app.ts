import { annotation, Aspect, Component, GetMapping, Interceptor, RestController } from 'prewire';
import type { AnnotatedMethod, Exchange, Int, MethodInvocation, Minimum } from 'prewire';

interface Limits {
  attempts?: Int & Minimum<1>;
  /** @pattern ^[a-z]+$ */
  name?: string;
  key?: (id: string) => string;
}

export const Limited = annotation<Limits>({ async: true });
export const Listener = annotation({ target: 'method', parameters: ['class', AbortSignal] });
const Hidden = annotation<string>();
const Chosen = process.env['TRACE'] ? Limited : Listener;

export class Placed {}
export interface Paid {
  id: string;
}
const keyOf = (id: string) => id;

@Listener
@Component
export class Work {
  @Limited({ attempts: 0 }) async none() {}
  @Limited({ attempts: 1.5 }) async half() {}
  @Limited({ name: 'A' }) async named() {}
  @Limited({ key: keyOf }) async keyed() {}
  @Limited({ key: (id) => id }) async inline() {}
  @Limited sync() {}
  @Listener nothing() {}
  @Listener paid(_event: Paid) {}
  @Listener wrong(_event: Placed, _signal: string) {}
  @Listener extra(_event: Placed, _signal: AbortSignal, _more: string) {}
  @Chosen async chosen() {}
}

@Component
export class Registry {
  constructor(readonly one: AnnotatedMethod<typeof Listener>) {}
}

@Aspect(Limited)
export class Misspelt {
  intercept() {}
}

@Aspect(Limited)
export class Mistyped {
  invoke(call: MethodInvocation<string>) {
    return call.proceed();
  }
}

@Interceptor({ beforeBody: true })
export class Guard {
  preHandle({ route, request }: Exchange) {
    return route.annotation(Hidden) === undefined || request.body !== undefined;
  }
}

@RestController
export class Pets {
  @Hidden('all') @GetMapping('/') all() {}
}

export class Changed<T> {
  constructor(readonly entity: T) {}
}

@Component
export class Changes {
  @Listener some(_event: Changed<Placed>) {}
  @Listener all(_event: Changed<unknown>) {}
}

export const Task = annotation({ generator: false });

@Component
export class Exports {
  @Task *rows() {}
  @Limited async *pages() {}
}
