// The class, the status and the description of an error that code creates or a comment declares.
import type TS from 'typescript';
import { ERROR, type ThrownError } from '../../model/routine.js';
import { declaredByPrewire } from '../../model/types.js';
import { memoized, symbolOf, targetOf, type Reader } from '../reader.js';
import { prewireName } from '../source/vocabulary.js';
import { builtinName } from '../types/builtins.js';
import { docOf } from '../types/comments.js';
import { ancestryOf, identify, lineageOf } from '../types/declared-types.js';
import { argumentsOf, bind, isErrorStatus, NO_ARGUMENTS, numbersIn, valuesOf, type Values } from './constants.js';

/** Prewire's declaration files do not show what these pass to `super`. */
const OWN_STATUSES: Readonly<Record<string, number>> = {
  BindingError: 400,
  UnsatisfiedParamsError: 400,
  NoHandlerError: 404,
  MethodNotAllowedError: 405,
  NotAcceptableError: 406,
  UnsupportedMediaTypeError: 415,
};

export const errorClassKey = (reader: Reader, symbol: TS.Symbol): string =>
  builtinName(reader, symbol) === 'Error' ? ERROR : identify(reader, symbol);

const lineageOfClass = memoized((reader, symbol: TS.Symbol): string[] =>
  ancestryOf(reader, reader.checker.getDeclaredTypeOfSymbol(symbol)).map((one) => errorClassKey(reader, one)),
);

export const isErrorClass = memoized(
  (reader, symbol: TS.Symbol): boolean =>
    Boolean(symbol.flags & (reader.ts.SymbolFlags.Class | reader.ts.SymbolFlags.Interface)) &&
    ancestryOf(reader, reader.checker.getDeclaredTypeOfSymbol(symbol)).some(({ name }) => name === 'Error'),
);

/** An instance of a class, made with the `given` arguments if they are known. */
export function errorOf(reader: Reader, symbol: TS.Symbol, given: readonly Values[] | undefined): ThrownError {
  const fields = fieldsOf(reader, symbol, given);
  const statuses = statusesIn(fields);
  const lineage = lineageOfClass(reader, symbol);
  const [detail, other] = lineage.includes(declaredByPrewire('HttpError')) ? (fields.get('detail') ?? []) : [];
  // The comment of a class that takes any status is not about this one.
  const isSpecific = Object.keys(statuses).every((name) => name in statusesOfClass(reader, symbol));
  const description = typeof detail === 'string' && other === undefined ? detail : undefined;
  return { lineage, statuses, description: description ?? (isSpecific ? summaryOf(reader, symbol) : undefined) };
}

const statusesOfClass = memoized((reader, symbol: TS.Symbol) => statusesIn(fieldsOf(reader, symbol, undefined)));

const statusesIn = (fields: ReadonlyMap<string, Values>): ThrownError['statuses'] =>
  Object.fromEntries(
    [...fields].flatMap(([name, values]) => (values.length > 0 && values.every(isErrorStatus) ? [[name, values]] : [])),
  );

function summaryOf(reader: Reader, { valueDeclaration }: TS.Symbol): string | undefined {
  if (!valueDeclaration || valueDeclaration.getSourceFile().isDeclarationFile) return undefined;
  return docOf(reader, valueDeclaration).description.split('\n\n')[0] || undefined;
}

/** The constants that the constructors of a class and of its superclasses leave in its fields. */
function fieldsOf(reader: Reader, symbol: TS.Symbol, given: readonly Values[] | undefined): Map<string, Values> {
  const { ts } = reader;
  const own = symbol.declarations?.find(ts.isClassLike);
  const fields = new Map<string, Values>();
  // A subclass assigns last, and is read first.
  const set = (name: TS.Node, values: Values): void => {
    if (ts.isIdentifier(name) && !fields.has(name.text)) fields.set(name.text, values);
  };
  let passed = given;
  for (const declaration of own ? lineageOf(reader, own) : []) {
    const ofPrewire = declaration.name && prewireName(reader, symbolOf(reader, declaration.name));
    if (ofPrewire) {
      const fixed = OWN_STATUSES[ofPrewire];
      const [status = [], detail = []] = fixed ? [[fixed]] : ofPrewire === 'HttpError' ? (passed ?? []) : [];
      return new Map([['status', status], ['detail', detail], ...fields]);
    }
    const constructor = declaration.members.findLast(ts.isConstructorDeclaration);
    const bound = constructor ? bind(reader, constructor, passed) : NO_ARGUMENTS;
    if (constructor) passed = undefined;
    for (const statement of constructor?.body?.statements.toReversed() ?? []) {
      const step = ts.isExpressionStatement(statement) ? statement.expression : statement;
      if (ts.isCallExpression(step) && step.expression.kind === ts.SyntaxKind.SuperKeyword)
        passed = argumentsOf(reader, step.arguments, bound);
      else if (ts.isBinaryExpression(step) && step.operatorToken.kind === ts.SyntaxKind.EqualsToken) {
        const { left, right } = step;
        if (ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword)
          set(left.name, valuesOf(reader, right, bound));
      }
    }
    for (const parameter of constructor?.parameters ?? [])
      if (ts.isParameterPropertyDeclaration(parameter, parameter.parent))
        set(parameter.name, bound.get(parameter) ?? []);
    for (const { name, initializer, type } of declaration.members.filter(ts.isPropertyDeclaration)) {
      const declared = type && !initializer ? numbersIn(reader.checker.getTypeFromTypeNode(type)) : [];
      if (initializer || declared.length > 0) set(name, initializer ? valuesOf(reader, initializer, bound) : declared);
    }
  }
  return fields;
}

/** `{A | B}`, `{@link A}` or `A`, then a status, then a description. Each part may be missing. */
export const THROWS_TAG = /^(?:\{(?:@link\s)?([^}]*)\}|([A-Z][\w$]*))?\s*([45]\d\d\b)?[\s:-]*(.*)$/s;

/** The class or the interface that a name stands for at `place`. */
export function classNamed(reader: Reader, name: string, place: TS.Node): TS.Symbol | undefined {
  const { ts, checker } = reader;
  const found = checker.resolveName(name, place, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false);
  const symbol = found && targetOf(reader, found);
  return symbol && symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface) ? symbol : undefined;
}

/** The errors of the `@throws` tags of a declaration. */
export const declaredErrorsOf = memoized((reader, declaration: TS.Node): ThrownError[] => {
  const { ts } = reader;
  const commented = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const file = commented.getSourceFile();
  if (!file.text.slice(commented.pos, commented.getStart(file)).includes('@throws')) return [];
  const tags = docOf(reader, commented).tags.filter(({ name }) => name === 'throws');
  return tags.flatMap((tag) => {
    const [, braced, bare, status, rest] = THROWS_TAG.exec(tag.text) ?? [];
    const stated = status === undefined ? undefined : { status: [Number(status)] };
    return (braced ?? bare ?? '').split('|').map((part): ThrownError => {
      const className = part.trim();
      const symbol = classNamed(reader, className, declaration);
      const error = symbol
        ? errorOf(reader, symbol, undefined)
        : { className, lineage: stated ? [declaredByPrewire('HttpError')] : [], statuses: {}, description: undefined };
      // A package's text is about its own function, and means nothing to a client.
      const text = file.isDeclarationFile ? undefined : rest;
      return { ...error, statuses: { ...error.statuses, ...stated }, description: text || error.description };
    });
  });
});
