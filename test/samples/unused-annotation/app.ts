import { annotation, Aspect, Component, GetMapping, Interceptor, RestController } from 'prewire';
import type { Lifecycle, MethodInterceptor, MethodInvocation } from 'prewire';

export const Audited = annotation();
export const Timed = annotation();

@Aspect(Timed)
export class Timer implements MethodInterceptor {
  invoke(call: MethodInvocation) {
    return call.proceed();
  }
}

@Component
export class Auditor implements MethodInterceptor {
  invoke(call: MethodInvocation) {
    return call.proceed();
  }
}

@Interceptor({ on: Timed })
export class Stopwatch {
  preHandle() {
    return true;
  }
}

@Component
export class Worker implements Lifecycle {
  start() {}
  stopp() {}
}

export const Admin = annotation();

@Interceptor({ include: '/admin/**', on: Admin })
export class Authorize {
  preHandle() {
    return false;
  }
}

@RestController
export class Pets {
  @Audited @GetMapping('/') all() {}
  @Admin @GetMapping('/admin/pets') listed() {}
  @Admin @GetMapping('/pets/all') forgotten() {}
}
