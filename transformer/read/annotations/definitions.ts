import type TS from 'typescript';
import type { AnnotationType } from '../../model/annotation.js';
import { evaluatedArgument, type DecoratorArgument } from '../decorators/arguments.js';
import { isOutline, locate, memoized, stablePerReader, symbolOf, type Reader } from '../reader.js';
import { annotationCallOf, isAnnotation, VALUE_PROPERTY } from '../source/annotation-declarations.js';
import { evaluate, FunctionValue, ifConstant } from '../source/evaluate.js';
import { referenceTo } from '../source/references.js';
import { OF_INTERCEPTOR, prewireName } from '../source/vocabulary.js';
import { identify, instanceType } from '../types/declared-types.js';

/** An annotation's declaration, with what only the reader needs of it. */
export interface AnnotationDefinition {
  readonly type: AnnotationType;
  /** The `T` of `annotation<T>()`, and the node that spells it. */
  readonly valueType: TS.Type;
  readonly valueTypeNode: TS.TypeNode | undefined;
  /** The second type argument. */
  readonly requiredBean: TS.Type | undefined;
  readonly isForMethodsOnly: boolean;
  readonly requiresAsync: boolean;
  readonly allowsGenerator: boolean;
  /** A symbol is that of a class. */
  readonly parameters: readonly ('class' | 'codec' | TS.Symbol)[] | undefined;
  readonly recordsResult: boolean;
  /** The symbols of the annotations that contradict it. */
  readonly excludes: readonly TS.Symbol[];
  readonly symbol: TS.Symbol;
  readonly packages: readonly string[];
}

/** @throws Unreadable */
export const definitionOf = memoized((reader, symbol: TS.Symbol): AnnotationDefinition => {
  const { ts, checker } = reader;
  const declaration = symbol.valueDeclaration as TS.VariableDeclaration;
  const file = declaration.getSourceFile();
  const call = annotationCallOf(reader, symbol);
  const [valueTypeNode, requiredNode] = call?.typeArguments ?? [];
  const options = evaluatedArgument(reader, call?.arguments[0], 'annotation()', declaration).options([
    'target',
    'async',
    'generator',
    'parameters',
    'result',
    'outsideRequests',
    'excludes',
    'packages',
    'access',
  ]);
  const is = (option: DecoratorArgument, only: string): boolean =>
    option.value !== undefined && (option.value === only || option.reject(`'${only}'`));
  const valueProperty = checker.getTypeOfSymbol(symbol).getProperty(VALUE_PROPERTY);
  const required = requiredNode && checker.getTypeFromTypeNode(requiredNode);
  const reads = runTimeReads(reader).filter((read) => (read.annotation ?? symbol) === symbol);
  // An outline has lost the bodies of its methods, in which its library may read the annotation.
  const readers = isOutline(reader, file) ? [undefined] : reads.map(({ interceptor }) => interceptor);
  return {
    type: {
      key: identify(reader, symbol),
      name: symbol.name,
      location: locate(reader, declaration.name),
      reference: referenceTo(reader, symbol),
      isReadAtRunTime: readers.length > 0,
      readers: readers.every((one) => one !== undefined) ? readers : undefined,
      isUnlisted: file.isDeclarationFile,
      outsideRequests: options.outsideRequests.boolean() ?? false,
      access: options.access.string(),
    },
    valueType: valueProperty ? checker.getTypeOfSymbol(valueProperty) : checker.getAnyType(),
    valueTypeNode,
    requiredBean: required && !(required.flags & ts.TypeFlags.Never) ? required : undefined,
    isForMethodsOnly: is(options.target, 'method'),
    requiresAsync: options.async.boolean() ?? false,
    allowsGenerator: options.generator.boolean() ?? !options.async.boolean(),
    parameters: options.parameters
      .list()
      ?.map((entry) => (entry.value === 'class' || entry.value === 'codec' ? entry.value : entry.class())),
    recordsResult: is(options.result, 'codec'),
    excludes: (options.excludes.list() ?? []).map((entry) => annotationSymbolIn(reader, entry)),
    symbol,
    packages: options.packages.strings() ?? [],
  };
});

/**
 * The annotation that a decorator's argument names.
 * @throws Unreadable
 */
export const annotationIn = (reader: Reader, argument: DecoratorArgument): AnnotationDefinition =>
  definitionOf(reader, annotationSymbolIn(reader, argument));

const annotationSymbolIn = (reader: Reader, argument: DecoratorArgument): TS.Symbol =>
  annotationSymbolOf(reader, argument.value) ?? argument.reject('an annotation, as annotation() makes it');

const annotationSymbolOf = (reader: Reader, value: unknown): TS.Symbol | undefined =>
  value instanceof FunctionValue && isAnnotation(reader, value.symbol) ? value.symbol : undefined;

/** The annotation that an expression stands for, through any aliases. */
export function annotationNamedBy(reader: Reader, node: TS.Expression): TS.Symbol | undefined {
  const direct = symbolOf(reader, node);
  if (direct && isAnnotation(reader, direct)) return direct;
  return annotationSymbolOf(
    reader,
    ifConstant(() => evaluate(reader, node)),
  );
}

/** A call of `route.annotation`. */
export interface RunTimeRead {
  /** Unset if the build cannot tell which. */
  readonly annotation: TS.Symbol | undefined;
  /** The declaration of the class around it, if that has an interceptor's methods. */
  readonly interceptor: string | undefined;
}

function interceptorAround(reader: Reader, node: TS.Node): string | undefined {
  const owner = reader.ts.findAncestor(node, reader.ts.isClassLike);
  const type = owner && instanceType(reader, owner);
  return type && OF_INTERCEPTOR.some((method) => type.getProperty(method)) ? identify(reader, type.symbol) : undefined;
}

export const runTimeReads = stablePerReader((reader) => {
  const { ts, program } = reader;
  const reads: RunTimeRead[] = [];
  function visit(node: TS.Node): void {
    const { parent } = node;
    const isAccess = ts.isIdentifier(node) && node.text === 'annotation' && ts.isPropertyAccessExpression(parent);
    const member = isAccess && parent.name === node ? symbolOf(reader, node) : undefined;
    if (!member || !(member.flags & ts.SymbolFlags.Method) || !prewireName(reader, member))
      return void ts.forEachChild(node, visit);
    const [argument] = ts.isCallExpression(parent.parent) ? parent.parent.arguments : [];
    const annotation = argument && annotationNamedBy(reader, argument);
    reads.push({ annotation, interceptor: interceptorAround(reader, node) });
  }
  for (const file of program.getSourceFiles())
    if (!file.isDeclarationFile && /\.annotation\b/.test(file.text)) visit(file);
  return reads;
});
