import { Bean, Component, Configuration, type BeanPostProcessor } from 'prewire';

export interface Store {}

@Component export class AuditStore implements Store {}

@Component
export class Timing implements BeanPostProcessor<Store> {
  constructor(log: AuditStore) {}
  postProcessAfterInitialization(store: Store) { return store; }
}

@Configuration
export class Processors {
  @Bean everything(): BeanPostProcessor { return { postProcessAfterInitialization() {} }; }
}

@Component export class OtherStore implements Store {}
