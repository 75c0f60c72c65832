import type TS from 'typescript';
import { invalidArgument, notConstant } from '../../diagnostics/catalogue.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Constant, Location } from '../../model/source.js';
import type { DecoratorCall } from './expansion.js';
import { ClassValue, evaluate, isList, isRecord, NotConstant, type EvaluatedValue } from '../source/evaluate.js';
import { locate, memoized, type Reader } from '../reader.js';

/** Thrown to abandon reading one declaration, with the diagnostic to report. */
export class Unreadable extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

/** Returns the result of `read`. If that throws `Unreadable`, it reports the diagnostic and returns `undefined`. */
export function attempt<T>({ report }: Reader, read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    report(error.diagnostic);
    return undefined;
  }
}

/**
 * An evaluated decorator argument, or a part of one. The accessors validate it, because a cast or a build without type
 * checking can let any value through. Each returns `undefined` for an absent value.
 */
export class DecoratorArgument {
  constructor(
    readonly value: EvaluatedValue,
    /** For messages: `'path' of @GetMapping`. */
    readonly subject: string,
    readonly location: Location,
  ) {}

  get isOptions(): boolean {
    return isRecord(this.value);
  }

  reject(expected: string): never {
    throw new Unreadable(invalidArgument.wrong(this.location, this.subject, expected));
  }

  string(): string | undefined {
    return this.value === undefined || typeof this.value === 'string' ? this.value : this.reject('a string');
  }

  boolean(): boolean | undefined {
    return this.value === undefined || typeof this.value === 'boolean' ? this.value : this.reject('true or false');
  }

  integer(minimum: number, maximum = Number.MAX_SAFE_INTEGER): number | undefined {
    const { value } = this;
    if (value === undefined || (Number.isInteger(value) && Number(value) >= minimum && Number(value) <= maximum)) {
      return value as number | undefined;
    }
    return this.reject(`an integer from ${minimum}${maximum < Number.MAX_SAFE_INTEGER ? ` to ${maximum}` : ' up'}`);
  }

  class(): TS.Symbol {
    return this.value instanceof ClassValue ? this.value.symbol : this.reject('a class');
  }

  /** One value counts as a list of one. */
  list(): DecoratorArgument[] | undefined {
    if (this.value === undefined) return undefined;
    return (isList(this.value) ? this.value : [this.value]).map(
      (item) => new DecoratorArgument(item as EvaluatedValue, this.subject, this.location),
    );
  }

  strings(): string[] | undefined {
    return this.list()?.map(({ value }) =>
      typeof value === 'string' ? value : this.reject('a string or a list of strings'),
    );
  }

  /**
   * An object with no other keys than `keys`. A value that is not an object is taken as the value of the key
   * `shorthand`.
   */
  options<Key extends string>(keys: readonly Key[], shorthand?: Key): Record<Key, DecoratorArgument> {
    const { value, subject, location } = this;
    if (!isRecord(value) && value !== undefined && !shorthand) this.reject('an object');
    const members = isRecord(value) ? value : new Map([[shorthand, value]]);
    for (const key of members.keys()) {
      if (key !== undefined && !keys.includes(key as Key))
        throw new Unreadable(invalidArgument.unknownKey(location, subject, key, keys));
    }
    const owner = subject.replace(/^The argument of /, '');
    const options = {} as Record<Key, DecoratorArgument>;
    for (const key of keys)
      options[key] = new DecoratorArgument(members.get(key) as EvaluatedValue, `'${key}' of ${owner}`, location);
    return options;
  }

  /** As data for generated code. */
  constant(): Constant {
    const convert = (value: EvaluatedValue | NotConstant): Constant => {
      if (isList(value)) return value.map(convert);
      if (isRecord(value)) return Object.fromEntries([...value].map(([key, member]) => [key, convert(member)]));
      return typeof value === 'object' && value !== null
        ? this.reject('plain data, with no class or function in it')
        : value;
    };
    return convert(this.value);
  }
}

/** @throws Unreadable */
export function argumentOf(reader: Reader, decoratorUse: DecoratorCall, index = 0): DecoratorArgument {
  return (
    argumentsOf(reader, decoratorUse)[index] ??
    new DecoratorArgument(undefined, `The argument of @${decoratorUse.name}`, locate(reader, decoratorUse.decorator))
  );
}

/** @throws Unreadable */
export const argumentsOf = memoized(
  (
    reader,
    {
      name,
      decorator,
      scope,
      arguments: nodes,
    }: Pick<DecoratorCall, 'name' | 'scope' | 'arguments'> & { decorator: TS.Node },
  ): DecoratorArgument[] => {
    const isWithin = (inner: TS.Node): boolean =>
      inner.getSourceFile() === decorator.getSourceFile() && inner.pos >= decorator.pos && inner.end <= decorator.end;
    return nodes.flatMap((node) => {
      const location = locate(reader, isWithin(node) ? node : decorator);
      const isSpread = reader.ts.isSpreadElement(node);
      try {
        const argument = new DecoratorArgument(
          requireConstant(evaluate(reader, isSpread ? node.expression : node, scope)),
          `The argument of @${name}`,
          location,
        );
        return isSpread ? (argument.list() ?? []) : argument;
      } catch (error) {
        if (!(error instanceof NotConstant)) throw error;
        const culprit = locate(reader, error.node);
        const isHere = isWithin(error.node);
        throw new Unreadable(
          notConstant.argument(isHere ? culprit : location, name, error.reason, isHere ? undefined : culprit),
        );
      }
    });
  },
);

/**
 * The argument `node` of a call that is no decorator, within the declaration `anchor`.
 * @throws Unreadable
 */
export function evaluatedArgument(
  reader: Reader,
  node: TS.Expression | undefined,
  name: string,
  anchor: TS.Node,
): DecoratorArgument {
  const [argument] = argumentsOf(reader, { name, decorator: anchor, scope: new Map(), arguments: node ? [node] : [] });
  return new DecoratorArgument(
    argument?.value,
    `The argument of ${name}`,
    argument?.location ?? locate(reader, anchor),
  );
}

/** @throws NotConstant if any part of `value` is. */
export function requireConstant(value: EvaluatedValue | NotConstant): EvaluatedValue {
  if (value instanceof NotConstant) throw value;
  if (isList(value) || isRecord(value)) for (const member of value.values()) requireConstant(member);
  return value;
}
