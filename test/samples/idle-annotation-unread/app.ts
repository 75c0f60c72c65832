import { annotation, Aspect, Bean, Configuration, GetMapping, Interceptor, RestController, Service } from 'prewire';
import type { Exchange, MethodInvocation } from 'prewire';

export const Public = annotation<boolean>();
export const Roles = annotation<string[]>();
export const Signed = annotation();
export const Issuer = annotation<string>();
export const Plan = annotation<string>();
export const Timed = annotation();

@Interceptor({ exclude: '/old/**', unless: Public })
export class Authorize {
  preHandle({ route }: Exchange) {
    return route.annotation(Roles) === undefined;
  }
}

@Interceptor({ on: Signed })
export class CheckSignature {
  preHandle({ route }: Exchange) {
    return route.annotation(Issuer) === undefined;
  }
}

// prewire-ignore idle-interceptor
export class CheckPlan {
  preHandle({ route }: Exchange) {
    return route.annotation(Plan) === undefined;
  }
}

@Public
@RestController
export class Open {
  @Roles(['admin']) @GetMapping('/a') exempted() {}
  @Roles(['admin']) @Public(false) @GetMapping('/b') guarded() {}
}

@Roles(['admin'])
@RestController
export class Closed {
  @Public @GetMapping('/c') meant() {}
  @GetMapping(['/d', '/old/d']) twoPaths() {}
  @Issuer('bank') @GetMapping('/e') unsigned() {}
  @Signed @Issuer('bank') @GetMapping('/f') signed() {}
  @Plan('gold') @GetMapping('/g') paid() {}
}

@Aspect(Timed)
export class Timer {
  invoke(call: MethodInvocation) {
    return call.proceed();
  }
}

export interface Store {
  save(): void;
}

@Service
export class SqlStore implements Store {
  constructor() {
    this.save = () => undefined;
    this.load = this.load.bind(this);
  }
  @Timed save() {}
  @Timed load() {}
}

@Configuration
export class Stores {
  @Bean archive(): Store {
    const store = new SqlStore();
    return store;
  }
  @Bean alias(store: SqlStore): Store {
    return store;
  }
}
