import { Bean, Component, Configuration, GetMapping, Interceptor, RestController } from 'prewire';
import type { Exchange, HandlerInterceptor } from 'prewire';

@Interceptor
export class Typo {
  prehandle(): boolean {
    return false;
  }
}

@Interceptor
export class HalfRight implements HandlerInterceptor {
  preHandler(): boolean {
    return false;
  }
  postHandle(): void {}
}

@Interceptor
export class Shared {
  static preHandle(): boolean {
    return false;
  }
}

@Interceptor
export class FromNest {
  canActivate(): boolean {
    return false;
  }
}

export class Forgotten implements HandlerInterceptor {
  preHandle = () => false;
}

@Component
export class OnlyABean implements HandlerInterceptor {
  preHandle = () => false;
}

@Configuration
export class Guards {
  @Bean
  made(): HandlerInterceptor {
    return { preHandle: () => false };
  }
}

@Interceptor({ include: '/admin/**', exclude: '/admin/*' })
export class Excluded implements HandlerInterceptor {
  preHandle = () => false;
}

// These are called by Outer, and so are not idle.
@Component
export class Injected implements HandlerInterceptor {
  preHandle = () => false;
}

export class Constructed implements HandlerInterceptor {
  preHandle = () => false;
}

@Interceptor
export class Outer implements HandlerInterceptor {
  constructor(private readonly inner: Injected) {}
  preHandle = (_: Exchange) => this.inner.preHandle() && new Constructed().preHandle();
}

@RestController
export class Admin {
  @GetMapping('/admin/users')
  users(): void {}
}

export class Unused extends Outer {}

export abstract class Lenient {
  preHandle(): boolean {
    return true;
  }
}

@Interceptor
export class Strict extends Lenient {
  prehandle(): boolean {
    return false;
  }
}

@Interceptor
export class Declared {
  declare preHandle: () => boolean;
}
