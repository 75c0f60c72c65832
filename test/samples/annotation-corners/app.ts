import { annotation, Aspect, Component, Interceptor, Lazy, PostConstruct } from 'prewire';
import type { AnnotatedMethod, MethodInvocation } from 'prewire';
import { Audited } from './vendor.js';

export const Timed = annotation<string>();
export const Slow = annotation();
export const Task = annotation({ result: 'codec' });

@Aspect(Timed)
export class Timer {
  @Timed('itself') invoke(call: MethodInvocation<string>) {
    return call.proceed();
  }
}

@Lazy
@Aspect(Slow)
export class Waiting {
  @PostConstruct async connect() {}
  invoke(call: MethodInvocation) {
    return call.proceed();
  }
}

@Component
export class Work {
  constructor(readonly tasks: AnnotatedMethod<typeof Task>[]) {}
  @Slow slow() {}
  @Audited audited() {}
  // @ts-expect-error -- a build without the type check lets this through
  @Timed bare() {}
  // @ts-expect-error -- likewise
  parameter(@Slow _id: string) {}

  overloaded(id: string): string;
  overloaded(id: number): number;
  @Task overloaded(id: unknown) {
    return id;
  }
}

@Interceptor({ openapi: { security: { token: { type: 'http', scheme: 'bearer' } } } })
export class Bearer {
  preHandle() {
    return true;
  }
}

@Interceptor({ openapi: { security: { token: { type: 'apiKey', in: 'header', name: 'x-key' } } } })
export class Key {
  preHandle() {
    return true;
  }
}
