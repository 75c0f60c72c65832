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
  /** Loaded on first use, by `environmentOf`. */
  environment: Promise<ConfigEnvironment> | undefined;
  #list: () => readonly BeanDefinition[] = () => [];
  #definitions: readonly BeanDefinition[] | undefined;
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
    if (definition) return definition;
    throw ambiguousBean(wanted, active);
  }

  /** A bean of an ancestor application, or its getter if it is created on demand. */
  inherit(key: string): unknown {
    for (let container = this.parent; container; container = container.parent) {
      const definition = container.definitions.find((one) => keyOf(one) === key && isActive(one));
      if (definition) return definition.onDemand ? () => definition.get() : definition.get();
    }
    throw new StartError(
      `[prewire/missing-bean] The parent application has no active bean '${key}'. Start both with the same configuration.`,
    );
  }

  /** The bean at which start-up stopped. Finding it afterwards keeps the generated code free of bookkeeping. */
  firstUnready(): BeanDefinition | undefined {
    const ready = [...this.#ready];
    for (const definition of this.definitions) {
      if (!isCreated(definition)) return definition;
      if (!definition.hasSteps || !isActive(definition) || this.overridden.has(definition)) continue;
      const place = ready.indexOf(definition.name);
      if (place < 0) return definition;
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
