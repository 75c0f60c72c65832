import { annotation, Aspect, Service, type MethodInterceptor, type MethodInvocation } from 'prewire';

export const Timed = annotation();

@Aspect(Timed)
export class Timer implements MethodInterceptor {
  async invoke(call: MethodInvocation) {
    return await call.proceed();
  }
}

@Service
export class Orders {
  @Timed total() {
    return 0;
  }
  @Timed async *stream() {
    yield 1;
  }
  @Timed async place() {}
  @Timed cached(): number | Promise<number> {
    return 0;
  }
}
