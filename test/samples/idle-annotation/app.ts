import { annotation, Aspect, Autowired, Bean, Component, Configuration, GetMapping, Interceptor, Lookup, RestController, Service } from 'prewire';
import type { MethodInterceptor, MethodInvocation } from 'prewire';

export const Timed = annotation();
export const Roles = annotation<string[]>();

@Aspect(Timed)
export class Timer implements MethodInterceptor {
  invoke(call: MethodInvocation) {
    return call.proceed();
  }
}

@Interceptor({ on: Roles })
export class Authorize {
  preHandle() {
    return false;
  }
}

export class Plain {
  @Timed run() {}
}

@Service
export class Orders {
  @Timed static create() {}
  @Timed #audit() {}
  @Timed arrow = () => this.#audit();
  @Timed get total() {
    return 0;
  }
  @Timed @Lookup timer(): Timer {
    throw new Error('replaced');
  }
  @Roles(['admin']) cancel() {}
}

@Timed
@Service
export class Empty {}

@Timed
@RestController
export class Pets {
  @Roles(['admin']) @GetMapping('/') all = () => [];
  callback = () => undefined;
}

export class Pool {
  @Timed query() {}
}

@Configuration
export class Database {
  @Bean pool() {
    return new Pool();
  }
  @Bean @Timed url() {
    return new URL('http://localhost');
  }
}

@Component
export class Made {
  private constructor() {}
  @Autowired static create() {
    return new Made();
  }
  @Timed run() {}
}
