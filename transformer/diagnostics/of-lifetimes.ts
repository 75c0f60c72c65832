import type { Component, InjectionPoint } from '../model/component.js';
import { define, relatedLine } from './diagnostic.js';

const withScope = ({ label, scope }: Component): string => `${label} (${scope === 'lazy' ? 'singleton' : scope})`;

export const scopeMismatch = define(
  {
    code: 'scope-mismatch',
    number: 990010,
    severity: 'error',
    summary: 'A bean that outlives a request depends on a request-scoped bean or on the Exchange.',
  },
  {
    held: (point: InjectionPoint, chain: readonly Component[], endsInExchange: boolean) => [
      `${chain[0]?.label} is a singleton, so it would keep the first request's ${endsInExchange ? 'Exchange' : chain.at(-1)?.label} for all later requests.`,
      [...chain.map(withScope), ...(endsInExchange ? ['Exchange'] : [])].join(' -> '),
      `Inject Provider<${point.type.text}> and call get() during a request, or mark ${chain[0]?.label} @Scope('request').`,
    ],
    heldByLibrary: (bean: Component, type: string) => [
      `${bean.label} ${bean.scope === 'request' ? 'exists' : 'can be created'} only during a request, but a library's singleton is injected with it, as ${type}.`,
      'Make it a singleton, inject its request-scoped dependencies as Provider<…>, and call get() during the request.',
    ],
    holder: (bean: Component, holder: Component) => [
      `${bean.label} creates a singleton, but ${holder.label} exists only during a request.`,
      'Make the method static, or move it to a singleton @Configuration.',
    ],
    lifecycle: (bean: Component) => [
      `${withScope(bean)} is a Lifecycle, which is started and stopped once, with the application.`,
      'Remove its @Scope, or use @PostConstruct and @PreDestroy.',
    ],
    outsideRequests: (annotation: string, bean: Component) => [
      `A method with @${annotation} is called outside any request, but ${bean.label} exists only during one.`,
      'Move the method to a singleton.',
    ],
    role: (bean: Component, role: string) => [
      `${bean.label} is ${role}, which is created once at startup, but it ${bean.scope === 'request' ? 'is' : 'depends on'} a request-scoped bean.`,
      'Make it a singleton, inject its request-scoped dependencies as Provider<…>, and call get() during the request.',
    ],
  },
);

export const asyncBean = define(
  {
    code: 'async-bean',
    number: 990011,
    severity: 'error',
    summary: 'A bean that is created asynchronously is requested synchronously.',
  },
  {
    neededAtOnce: (bean: string, role: string) => [
      `${bean} is ${role}, which must be available at once, but it is created on demand, and its creation is async.`,
      'Make it an ordinary singleton.',
    ],
    provided: (owner: Component, point: InjectionPoint, chain: readonly Component[]) => [
      `${owner.label} asks for ${chain[0]?.label} synchronously, but that bean is created on demand, and its creation is async.`,
      ...chain
        .slice(-1)
        .map(({ location }) => relatedLine(`async: ${chain.map(({ label }) => label).join(' -> ')}`, location)),
      point.role === 'method'
        ? `Have it return Promise<${point.type.text}>.`
        : `Write Provider<Promise<${point.type.text}>>.`,
    ],
  },
);

export const unprocessedBean = define(
  {
    code: 'unprocessed-bean',
    number: 990012,
    severity: 'warning',
    summary: 'A post-processor cannot see a bean of its type, because that bean is created before it.',
  },
  {
    early: (bean: Component, processor: Component) => [
      `${processor.label} never sees ${bean.label}, which is created first because a post-processor depends on it.`,
      `Inject ${bean.label} into that post-processor as Provider<…>, and call get() only after startup.`,
      "If it needs the bean while it processes others, that order is right: write '// prewire-ignore unprocessed-bean' here.",
    ],
    holder: (bean: Component, processor: Component) => [
      `${processor.label} never sees ${bean.label}, which is created first because its @Bean method returns a post-processor.`,
      'Make that @Bean method static.',
    ],
  },
);
