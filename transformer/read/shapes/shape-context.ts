import type TS from 'typescript';
import { unsupportedType } from '../../diagnostics/catalogue.js';
import type { Shape } from '../../model/shape.js';
import type { Location } from '../../model/source.js';
import type { Reader } from '../reader.js';
import type { Doc } from '../types/comments.js';
import type { TypeSyntax } from './type-syntax.js';
import type { StrictTypes } from './strict-types.js';

/** Where a type is used. */
export interface ShapeContext {
  /** A `described` value is validated by other means, so no part of its type is reported as unsupported. */
  readonly direction: 'text' | 'body' | 'setting' | 'result' | 'described';
  /** For messages: `Field 'owner' of Pet`. It is lazy, because printing a type is slow and most types have no error. */
  readonly subject: () => string;
  readonly location: Location;
  /** The parameter or the result that led here, if this is a field. */
  readonly use?: () => string;
  /** Words from which to name an inline type, such as `Pet owner`. */
  readonly hint?: string;
  /** The value is a single string, such as a header, so it cannot have fields. */
  readonly isOneText?: boolean;
  /** It is a constructor's parameter, whose `args` the build validates. */
  readonly isArgument?: boolean;
  /** In the result of a `ResponseBodyAdvice`: the type parameter that stands for the body. */
  readonly body?: TS.Type | undefined;
  /** The generic types that contain this one, the outermost first. */
  readonly holders?: readonly TS.Symbol[];
  /** Set within a request, in a project without `strictNullChecks`. */
  readonly strict?: StrictTypes | undefined;
}

/** A type, with its syntax. */
export interface TypeWithSyntax {
  readonly type: TS.Type;
  /** The part of the union `type` that counts, if not all. */
  readonly members?: readonly TS.Type[];
  readonly syntaxes: readonly TypeSyntax[];
  /** The comments on the field or the parameter. */
  readonly docs?: readonly Doc[];
  /** The declarations of the field, which show the order of a union that has no syntax. */
  readonly declarations?: readonly TS.Node[];
  /** A mapped type has changed the type that the comments were written for. */
  readonly isChanged?: boolean;
}

/** A type without `undefined` and `never`, which no data represents. */
export interface PresentType extends Required<TypeWithSyntax> {
  /** The members are only some of the type's. */
  readonly isPart: boolean;
}

/** One pass over a type and all that it contains. */
export interface Walk {
  readonly reader: Reader;
  readonly shapeOf: (typed: TypeWithSyntax, context: ShapeContext) => Shape;
  /** Objects are filled in one after the other, so that a long chain of types needs no deep stack. */
  readonly pending: (() => void)[];
  /** The current depth of nested arrays. */
  nesting: number;
  /** Set once it has ended, if anything in it was volatile. So is a later walk that meets one of its objects. */
  isVolatile?: boolean;
}

/** The `hint` for a parameter or a result of `Class.method`. */
export const hintFor = (method: string, word: string): string => `${method.replace(/Controller\./, '.')} ${word}`;

export const isInput = ({ direction }: ShapeContext): boolean => direction !== 'result' && direction !== 'described';

/** Whether the constraints on a value are enforced, and not only documented. */
export const isValidated = (context: ShapeContext): boolean => isInput(context) || context.isArgument === true;

/** Reports an unsupported type, and returns a placeholder shape so that reading can continue. */
export function reportUnsupported({ report }: Reader, context: ShapeContext, problem: string, fix: string): Shape {
  if (context.direction !== 'described')
    report(unsupportedType.data(context.location, context.subject(), isInput(context), problem, fix, context.use?.()));
  // A constant may name a function or a class. As `unknown`, that member of a union would hide the others' constraints.
  return { kind: context.isArgument ? 'never' : 'unknown' };
}

export const reportEndless = (reader: Reader, context: ShapeContext): Shape =>
  reportUnsupported(
    reader,
    context,
    'its type expands infinitely',
    'Give the recursive part a type that does not grow.',
  );

/** The fix for input of a type that is not plain data. Converters apply to requests, not to settings. */
export const conversionHint = ({ direction }: ShapeContext, plain: string, type: string): string =>
  direction === 'setting'
    ? `Use ${plain}, and make the ${type} from it in the constructor.`
    : `Use ${plain}, or add a bean that implements Converter<${type}>.`;
