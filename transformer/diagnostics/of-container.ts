import type { Component, Constructor, ExplicitArgument, InjectionPoint, NearMiss } from '../model/component.js';
import type { ConstructorAttempt, InjectionFailure } from '../model/plan.js';
import type { Constant } from '../model/source.js';
import { nearMissFix, primaryFixes, qualifierFixes } from './bean-fixes.js';
import { define, listed, table, type Lines, type RelatedLine } from './diagnostic.js';
import { didYouMean } from '../../runtime/values/suggestion.js';

/** Where a bean's wiring went wrong. */
export interface Situation {
  readonly owner: Component;
  /** From a route or an outermost bean down to the owner. */
  readonly chain: readonly string[];
  /** Whether profiles decide if a bean exists. */
  readonly isProfiled: (bean: Component) => boolean;
  readonly attempts?: readonly ConstructorAttempt[];
  /** Faults of other kinds in the same constructor. */
  readonly besides?: readonly InjectionFailure[];
}

const places = (beans: readonly Component[]): RelatedLine[] =>
  listed(beans.map(({ name, location }) => ({ message: name, location })));

const declarations = (beans: readonly Component[]): RelatedLine[] =>
  listed(beans.map(({ label, location }) => ({ message: label, location })));

const signatureOf = ({ method, parameters }: Constructor): string =>
  `${method ? `static ${method}` : 'constructor'}(${parameters.map(({ text }) => text).join(', ')})`;

const signatures = (candidates: readonly Constructor[]): RelatedLine[] =>
  listed(candidates.map((candidate) => ({ message: signatureOf(candidate), location: candidate.location })));

const subject = (point: InjectionPoint, { owner }: Situation): string =>
  `${point.role} '${point.text}' of ${owner.label}`;

function describeValue(value: Constant): string {
  if (typeof value === 'string') return `'${value}'`;
  if (Array.isArray(value)) return `[${value.map(describeValue).join(', ')}]`;
  return typeof value === 'object' && value !== null ? '{…}' : String(value);
}

const describeArgument = ({ ref, value }: ExplicitArgument): string =>
  ref === undefined ? `the value ${describeValue(value)}` : `the bean '${ref}'`;

/** Why a candidate was disqualified, in a few words. */
export function describeFailure(failure: InjectionFailure): string {
  switch (failure.kind) {
    case 'too-short':
      return `args need ${failure.needed} parameter${failure.needed === 1 ? '' : 's'}`;
    case 'missing':
      return `no bean fits '${failure.point.text}'`;
    case 'inactive':
      return `no active bean fits '${failure.point.text}'`;
    case 'ambiguous':
    case 'shared-name':
      return `${failure.beans.length} beans fit '${failure.point.text}'`;
    case 'bad-argument': {
      const { argument, point, constraint } = failure;
      return `${describeArgument(argument)} does not fit '${point.text}'${constraint ? `: it ${constraint}` : ''}`;
    }
    case 'unfilled':
      return `args give no value for '${failure.point.text}'`;
  }
}

function tried(attempts: readonly ConstructorAttempt[] = []): string[] {
  const rows = attempts.flatMap((attempt): [string, string][] =>
    'failures' in attempt ? [[signatureOf(attempt.candidate), describeFailure(attempt.failures[0])]] : [],
  );
  return table(rows, Infinity).map((row) => `tried: ${row}`);
}

const context = ({ chain, attempts = [], besides = [] }: Situation): Lines => [
  chain.length > 1 && `needed by: ${chain.join(' -> ')}`,
  ...(attempts.length > 1 ? tried(attempts) : []),
  ...besides.map((failure) => `also: ${describeFailure(failure)}`),
];

const NEAR_MISSES: Record<NearMiss['reason'], (type: string, packageName?: string) => string> = {
  undecorated: () => 'has this type, but is not a bean: mark it @Component',
  excluded: () => "has this type, but its file matches the 'exclude' option",
  unlisted: (_, name) => `provides this type, but is in the package '${name}', which "libraries" does not name`,
  'same-shape': (type) => `has the right shape, but lacks 'implements ${type}'`,
  'same-name': (type) => `has another type that is also called ${type}: check the imports`,
  'other-arguments': () => 'has this type with other type arguments',
};

function nearMissLine({ label, location, reason, packageName }: NearMiss, point: InjectionPoint): RelatedLine {
  const why = NEAR_MISSES[reason](point.type.text, packageName);
  return { text: `${label} (${location.label}) ${why}.`, related: { location, message: `${label} ${why}.` } };
}

export const ambiguousBean = define(
  { code: 'ambiguous-bean', number: 990001, severity: 'error', summary: 'Several beans fit, and nothing chooses one.' },
  {
    /** Without `beans`, the start that it refuses lists them. */
    forPoint: (situation: Situation, point: InjectionPoint, beans: readonly Component[]) => [
      `${beans.length || 'Several'} ${beans[0]?.primary ? '@Primary ' : ''}beans fit ${subject(point, situation)}.`,
      ...context(situation),
      ...places(beans),
      `${beans[0]?.primary ? 'Keep @Primary on one' : 'Mark one @Primary'}, or write Qualifier<${point.type.text}, '${beans[0]?.name ?? 'name'}'>.`,
      ...primaryFixes(beans),
      ...qualifierFixes(point, beans),
    ],
    forAdapter: (type: string, beans: readonly Component[]) => [
      `${beans.length || 'Several'} beans implement ${type}, and exactly one is needed here.`,
      ...places(beans),
      'Mark one @Primary, or remove the others.',
      ...primaryFixes(beans),
    ],
    forAnnotation: (annotation: string, type: string, beans: readonly Component[]) => [
      `@${annotation} needs one bean of type ${type}, but several fit.`,
      ...places(beans),
      "Mark one @Primary, or name one in the annotation's options.",
      ...primaryFixes(beans),
    ],
    forMatcher: (matcher: string, beans: readonly Component[]) => [
      `${beans.length} beans fit the matcher ${matcher}.`,
      ...places(beans),
      'Mark one @Primary, or pass the class of one of them to @RequestCondition.',
      ...primaryFixes(beans),
    ],
  },
);

export const missingBean = define(
  { code: 'missing-bean', number: 990002, severity: 'error', summary: 'Something is needed that no bean provides.' },
  {
    forPoint: (situation: Situation, point: InjectionPoint, nearMisses: readonly NearMiss[]) => [
      `No bean fits ${subject(point, situation)}.`,
      ...context(situation),
      ...nearMisses.map((miss) => nearMissLine(miss, point)),
      ...nearMisses.map((miss) => nearMissFix(miss, point)),
      nearMisses[0]?.reason === 'unlisted'
        ? `Add "${nearMisses[0].packageName}" to "libraries" in the plugin entry of tsconfig.json.`
        : `${nearMisses.length > 0 ? 'Otherwise mark' : 'Mark'} a class of this type @Component, return one from a @Bean method, or make the ${point.role} optional.`,
    ],
    forQualifier: (situation: Situation, point: InjectionPoint, qualifier: string, others: readonly Component[]) => [
      `No ${point.type.text} bean is named '${qualifier}', as ${subject(point, situation)} asks.` +
        didYouMean(
          qualifier,
          others.map(({ name }) => name),
        ),
      ...context(situation),
      ...places(others),
      `Use one of these names in the Qualifier, or name a bean with @Component('${qualifier}').`,
    ],
    forValue: (situation: Situation, point: InjectionPoint) => [
      `No value is configured for ${subject(point, situation)}.`,
      ...context(situation),
      `To read it from the configuration, write Value<${point.type.text}, 'some.key'>.`,
      `Or give it a default, or pass @Component({ args: [{ name: '${point.name}', value: … }] }).`,
    ],
    forRef: (situation: Situation, ref: string, names: readonly string[]) => [
      `The args of ${situation.owner.label} refer to '${ref}', but no bean has that name.${didYouMean(ref, names)}`,
      ...context(situation),
      `Correct the ref, or name a bean with @Component('${ref}').`,
    ],
    inactive: (situation: Situation, point: InjectionPoint, beans: readonly Component[]) => [
      `No active bean fits ${subject(point, situation)}.`,
      ...context(situation),
      ...listed(beans.map(({ name, location }) => ({ message: `not active: ${name}`, location }))),
      `Add a @ConditionalOnMissingBean default, give ${situation.owner.label} the same condition, or make the ${point.role} optional.`,
      beans.some(situation.isProfiled) &&
        "If the application never runs with these profiles, list the combinations that it uses under 'profiles' in the plugin entry.",
    ],
    forName: (situation: Situation, point: InjectionPoint, name: string, names: readonly string[]) => [
      (point.role === 'dependency'
        ? `${situation.owner.label} depends on '${name}', but no bean has that name.`
        : `No bean is named '${name}', as ${subject(point, situation)} asks.`) + didYouMean(name, names),
      `Correct the name, or name a bean with @Component('${name}').`,
    ],
    forAdapter: (type: string, user: string) => [
      `${user} needs a ${type}, but its application has no active one.`,
      `Give ${user} the @Profile or the condition of that bean, and make sure that 'scan' includes both files.`,
    ],
    forAnnotation: (annotation: string, type: string, name: string | undefined, others: readonly string[]) => [
      `@${annotation} needs a bean of type ${type}${name === undefined ? '' : ` named '${name}'`}, but none is active.`,
      name !== undefined && others.length > 0 && `The beans of that type are: ${others.join(', ')}.`,
      name === undefined
        ? `Add a @Component or a @Bean method of type ${type}.`
        : 'Correct the name, or add such a bean.',
    ],
    forWaitingAdapter: (awaited: string) => [
      `What handles this type is active only with a bean of type ${awaited}, but none is active.`,
      `Add a @Component or a @Bean method of type ${awaited}.`,
    ],
    inChild: (name: string, type: string) => [
      `${name} is in a child application, where the library that looks for beans of type ${type} does not see it.`,
      "Change 'scan' so that the parent has it. A library's beans belong to the application that has no parent.",
    ],
    forMatcher: (matcher: string) => [`The matcher ${matcher} is not a bean.`, `Mark ${matcher} with @Component.`],
  },
);

export const conflictingAutowired = define(
  {
    code: 'conflicting-autowired',
    number: 990003,
    severity: 'error',
    summary: 'A constructor is marked as required, and another is marked too.',
  },
  {
    marks: (owner: Component, marked: readonly Constructor[]) => [
      `${owner.label} has a required @autowired constructor, so no other can be marked.`,
      ...signatures(marked),
      "Keep @autowired on one constructor, or make them all optional: '@autowired optional', or @Autowired({ required: false }).",
    ],
  },
);

export const noDefaultConstructor = define(
  {
    code: 'no-default-constructor',
    number: 990004,
    severity: 'error',
    summary: 'A class has several constructors, none marked and none without parameters.',
  },
  {
    unmarked: (owner: Component) => [
      `${owner.label} has ${owner.constructors.length} constructors, and none is marked @autowired.`,
      ...signatures(owner.constructors),
      "Mark one with /** @autowired */, add one without parameters, or pass { autowire: 'constructor' } to the decorator.",
    ],
  },
);

export const noMatchingConstructor = define(
  {
    code: 'no-matching-constructor',
    number: 990005,
    severity: 'error',
    summary: 'The `args` of a bean fit none of its constructors.',
  },
  {
    forArgs: ({ owner, attempts }: Situation, last: InjectionFailure) => [
      `No constructor of ${owner.label} accepts the 'args' of its decorator.`,
      ...tried(attempts),
      last.kind === 'unfilled'
        ? "Give every parameter an entry in args, or add autowire: 'constructor' to inject the rest."
        : 'Correct args, or add a constructor that takes them.',
    ],
  },
);

export const ambiguousConstructor = define(
  {
    code: 'ambiguous-constructor',
    number: 990006,
    severity: 'error',
    summary: 'Several constructors can be satisfied, with as many parameters and equally specific types.',
  },
  {
    undecidable: (owner: Component) => [
      `The choice among the constructors of ${owner.label} depends on too many conditions to be checked.`,
      'Mark the one to use with /** @autowired */, and no other.',
    ],
    tie: (owner: Component, tied: readonly Constructor[]) => [
      `${tied.length} constructors of ${owner.label} fit equally well.`,
      ...signatures(tied),
      'Mark the one to use with /** @autowired */, and no other.',
    ],
  },
);

export const duplicateBean = define(
  {
    code: 'duplicate-bean',
    number: 990007,
    severity: 'error',
    summary: 'Two beans have the same name, which was given explicitly or is used to look one up.',
  },
  {
    declared: (beans: readonly Component[]) => [
      `${beans.length} beans are named '${beans[0]?.name}'.`,
      ...declarations(beans),
      "Give each a name of its own in its decorator, as in @Component('name').",
    ],
    used: (situation: Situation, beans: readonly Component[]) => [
      `${situation.owner.label} uses the name '${beans[0]?.name}', which ${beans.length} beans have by default.`,
      ...context(situation),
      ...declarations(beans),
      "Give one a name of its own, as in @Component('name').",
    ],
  },
);

export const dependencyCycle = define(
  {
    code: 'dependency-cycle',
    number: 990008,
    severity: 'error',
    summary: 'Beans depend on each other, so none can be created first.',
  },
  {
    itself: ({ label }: Component) => [
      `${label} depends on itself, so it cannot be created.`,
      'Remove that dependency, or wrap its type in Provider<…> and call get() after the bean is created.',
    ],
    through: (beans: readonly Component[]) => [
      `${[...beans, ...beans.slice(0, 1)].map(({ label }) => label).join(' -> ')}: each depends on the next, so none can be created first.`,
      ...declarations(beans),
      'Move what they share into a bean of its own, or inject one of them as Provider<…> and call get() where it is used.',
    ],
  },
);

export const loneOptionalConstructor = define(
  {
    code: 'lone-optional-constructor',
    number: 990009,
    severity: 'warning',
    summary: 'The only marked constructor is optional, but there is nothing to fall back to.',
  },
  {
    hint: (owner: Component) => [
      `The optional constructor of ${owner.label} is effectively required: there is no default constructor to fall back to.`,
      "Remove 'optional' or 'required: false' from its @autowired, or add a constructor without parameters.",
    ],
  },
);
