type Constructor<T = object> = new (...args: any[]) => T;

export function Started<B extends Constructor>(base: B): B & Constructor<{ start(): void }> {
  return class extends base {
    @PostConstruct start() {}
  };
}

@Component
export class Engine extends Started(Object) {}
