import { annotation, Component, Profile, Scope } from 'prewire';
import type { AnnotatedMethod, Lifecycle, NameOfBean } from 'prewire';

export interface Store {
  save(): void;
}
export interface Broker {
  send(): void;
}

export const Stored = annotation<{ store?: NameOfBean<Store> }, Store>();
export const Sent = annotation<true, Broker>({ outsideRequests: true });

@Profile('sql')
@Component
export class SqlStore implements Store {
  save() {}
}

@Profile('memory')
@Component
export class Work {
  @Stored save() {}
}

@Scope('request')
@Profile('sql')
@Component
export class Caller implements Lifecycle {
  @Stored({ store: 'sqlStor' }) save() {}
  @Sent send() {}
  start() {}
}

@Component
export class Registry {
  constructor(
    readonly stored: AnnotatedMethod<typeof Stored>[],
    readonly sent: AnnotatedMethod<typeof Sent>[],
  ) {}
}

export interface Clock {
  now(): number;
}
export const Stamped = annotation<true, Clock>();

@Component
export class WallClock implements Clock {
  now = Date.now;
}

@Component
export class StoppedClock implements Clock {
  constructor(readonly stamped: AnnotatedMethod<typeof Stamped>[]) {}
  @Stamped now() {
    return 0;
  }
}
