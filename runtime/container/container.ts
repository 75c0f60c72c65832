import type { Application, ApplicationOptions } from '../api/application.js';
import type { Class } from '../api/decorator.js';
import { StartError } from '../api/start-error.js';
import type { ConfigEnvironment } from '../config/environment.js';
import {
  definitionsFor,
  describeCandidates,
  describeWanted,
  isActive,
  isCreated,
  keyOf,
  soleDefinition,
  type BeanDefinition,
} from './definitions.js';
import { Disposals, type Disposal, type Log } from './disposals.js';

/** The beans of one application. Generated code creates them; the container looks them up and destroys them. */
export class Container {
  /** The definitions that an override has replaced. */
  readonly overridden = new Set<BeanDefinition>();
  readonly disposals: Disposals;
  /** True from the moment that closing begins. */
  isClosing = false;
  /** Set by the request scope itself, because most applications never load that module. */
  requests: { readonly inProgress: readonly Disposal[]; close(): Promise<void> } | undefined;
  /** Set only if there are `Lifecycle` beans. */
  lifecycle: { readonly stops: Disposals; start(): Promise<void> } | undefined;
  /** The name of the last bean whose `start` was called. */
  starting: string | undefined;
  /** Set only if some bean takes the `ShutdownSignal`. */
  shutdown: AbortController | undefined;
  /** Set only by the `only` option. It throws for a bean that is left out. */
  checkPresent: ((definition: BeanDefinition) => void) | undefined;
  /** Loaded on first use, by `environmentOf`. */
  environment: Promise<ConfigEnvironment> | undefined;
  #list: () => readonly BeanDefinition[] = () => [];
  #definitions: readonly BeanDefinition[] | undefined;
  #byKey: Map<string, BeanDefinition> | undefined;
  /** The names of the beans that are fully initialized. Default names may repeat. */
  readonly #ready: string[] = [];

  constructor(
    readonly application: Application,
    readonly options: ApplicationOptions,
    readonly parent: Container | undefined,
    readonly log: Log,
  ) {
    this.disposals = new Disposals(log);
  }

  /** `list` returns the beans in creation order. It is not called until the definitions are needed. */
  define(list: () => readonly BeanDefinition[]): void {
    this.#list = list;
  }

  get definitions(): readonly BeanDefinition[] {
    return (this.#definitions ??= this.#list());
  }

  /** Records that a bean is fully initialized, and its destroy callbacks. */
  started(name: string, ...destroy: (() => unknown)[]): void {
    this.#ready.push(name);
    this.disposals.add(name, ...destroy);
  }

  find(wanted: Class | string): BeanDefinition {
    const fits = definitionsFor(this.definitions, wanted);
    const active = fits.filter(isActive);
    if (active.length === 0 && this.parent) return this.parent.find(wanted);
    if (active.length === 0) throw missingBean(wanted, fits.length > 0);
    const definition = soleDefinition(active, wanted);
    if (!definition) throw ambiguousBean(wanted, active);
    this.checkPresent?.(definition);
    return definition;
  }

  /** A bean of an ancestor application, or its getter if it is created on demand. */
  inherit(key: string): unknown {
    const definition = this.definitionOf(key);
    return definition.onDemand ? () => definition.get() : definition.get();
  }

  /** The active definition that generated code calls `key`, here or in an ancestor. */
  definitionOf(key: string): BeanDefinition {
    this.#byKey ??= new Map(this.definitions.filter(isActive).map((one) => [keyOf(one), one]));
    const definition = this.#byKey.get(key) ?? this.parent?.definitionOf(key);
    if (definition) return definition;
    throw new StartError(
      `[prewire/missing-bean] The parent application has no active bean '${key}'. Start both with the same configuration.`,
    );
  }

  /** The name of the bean at which start-up stopped. Finding it afterwards keeps the generated code free of bookkeeping. */
  firstUnready(): string | undefined {
    if (this.starting) return this.starting;
    const ready = [...this.#ready];
    for (const definition of this.definitions) {
      if (!isCreated(definition)) return definition.name;
      if (!definition.hasSteps || !isActive(definition) || this.overridden.has(definition)) continue;
      const place = ready.indexOf(definition.name);
      if (place < 0) return definition.name;
      ready.splice(place, 1);
    }
    return undefined;
  }
}

function missingBean(wanted: Class | string, isInactive: boolean): Error {
  const what = describeWanted(wanted);
  if (isInactive)
    return new Error(
      `[prewire/missing-bean] The bean ${what} is not active: its profile or its condition does not hold.`,
    );
  const fix =
    typeof wanted === 'string'
      ? 'A default name is the class name with a lower-case first letter.'
      : 'Mark the class @Component, or get the bean by its name.';
  return new Error(`[prewire/missing-bean] There is no bean ${what}. ${fix}`);
}

function ambiguousBean(wanted: Class | string, fits: readonly BeanDefinition[]): Error {
  return new Error(
    typeof wanted === 'string'
      ? `[prewire/duplicate-bean] ${fits.length} beans are ${describeWanted(wanted)}. Get one by its class.`
      : `[prewire/ambiguous-bean] ${describeCandidates(fits, wanted)}. Get one by its name.`,
  );
}
