// What the code of a declaration throws and calls.
import type TS from 'typescript';
import type { Effect, ErrorTest, Routine, UnseenCode } from '../../model/routine.js';
import { findDecoratorUse } from '../decorators/decorator-uses.js';
import { memoized, symbolOf, unwrap, type Reader } from '../reader.js';
import { STEREOTYPES } from '../source/vocabulary.js';
import { builtinName } from '../types/builtins.js';
import { classOrInterface, identify, lineageOf, unionMembersOf } from '../types/declared-types.js';
import { argumentsOf, bind, isErrorStatus, NO_ARGUMENTS, type Arguments } from './constants.js';
import { functionIn, functionOf, implementationOf, initializerOf, isVisible } from './functions.js';
import { declaredMemberOf, declaredTypeOf, isArray } from './receivers.js';
import { rethrowsOf } from './rethrows.js';
import { declaredErrorsOf, errorOf, isErrorClass } from './thrown-errors.js';

/** A routine that is being read. */
interface Draft {
  readonly effects: Effect[];
}

/** Where the errors of a node go: at once, and from a promise that nothing there awaits. */
interface Place {
  readonly now: Draft;
  readonly later: Draft;
}

const unseen = (code: UnseenCode): Effect => ({ kind: 'unseen', code });

/** A function that passes a status on to itself is read this often with that status. */
const MAX_BOUND_DEPTH = 4;

/** The routine of a function, a member or a variable. That of a class is its construction. */
export function routineOf(reader: Reader, declaration: TS.Node): Routine {
  const root = draftOf(reader, declaration);
  // A chain of thousands of calls is too deep for recursion.
  const pending = [declaration];
  const enqueue = (callee: TS.Node): Routine => {
    pending.push(callee);
    return draftOf(reader, callee).routine;
  };
  for (const node of pending) {
    const draft = draftOf(reader, node);
    if (draft.isRead) continue;
    draft.isRead = true;
    readDeclaration(reader, node, draft.routine, enqueue, NO_ARGUMENTS, 0);
  }
  return root.routine;
}

const draftOf = memoized<TS.Node, { routine: Draft; isRead: boolean }>(() => ({
  routine: { effects: [] },
  isRead: false,
}));

function readDeclaration(
  reader: Reader,
  root: TS.Node,
  routine: Draft,
  enqueue: (callee: TS.Node) => Routine,
  bound: Arguments,
  depth: number,
): void {
  const { ts, checker } = reader;
  const pending: [TS.Node, Place][] = [];
  const { LastToken } = ts.SyntaxKind;
  const visit = (node: TS.Node | undefined, place: Place): void => {
    if (node && node.kind > LastToken) pending.push([node, place]);
  };
  const add = ({ now }: Place, effect: Effect): void => void now.effects.push(effect);
  const isThis = ({ kind }: TS.Node): boolean => kind === ts.SyntaxKind.ThisKeyword;
  const isName = (node: TS.Node): node is TS.Identifier | TS.PropertyAccessExpression =>
    ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
  const fieldOf = (node: TS.Node): string | undefined =>
    ts.isPropertyAccessExpression(node) && isThis(node.expression) ? node.name.text : undefined;
  const declarationOf = (node: TS.Node): TS.Declaration | undefined =>
    implementationOf(
      reader,
      (ts.isPropertyAccessExpression(node) && declaredMemberOf(reader, node)) || symbolOf(reader, node),
    );
  /** A function within the code is read where it is written, and one that is passed in, where it is passed. */
  const isLocal = (node: TS.Node): boolean =>
    node !== root && node.pos >= root.pos && node.end <= root.end && node.getSourceFile() === root.getSourceFile();

  function start(place: Place): void {
    for (const node of signaturesOf(reader, root))
      for (const error of declaredErrorsOf(reader, node)) add(place, { kind: 'throw', error, isDeclared: true });
    if (!isVisible(reader, root)) return add(place, unseen(ownerOf(reader, root)));
    if (ts.isClassLike(root)) return startClass(root, place);
    const value = initializerOf(reader, root);
    if (value && isName(value)) return use(value, place);
    if (value ?? functionIn(reader, root)?.body) visit(value ?? root, place);
    else add(place, unseen('project'));
  }

  function startClass(declaration: TS.ClassLikeDeclaration, place: Place): void {
    const [, base] = lineageOf(reader, declaration);
    if (base) add(place, { kind: 'run', routine: enqueue(base), hasSameThis: true });
    for (const member of declaration.members) {
      if (ts.isConstructorDeclaration(member)) visit(member, place);
      else if (!functionIn(reader, member)) visit(initializerOf(reader, member), place);
    }
  }

  /** A function that is called, or passed to code that may call it. */
  function use(name: TS.Identifier | TS.PropertyAccessExpression, place: Place, call?: TS.CallExpression): void {
    if (!ts.isIdentifier(name) && isArray(reader, name.expression)) return add(place, unseen('platform'));
    const declaration = declarationOf(name);
    if (!declaration) return add(place, unseen('project'));
    if (ts.isIdentifier(name) && isLocal(declaration)) {
      const variable = ts.isBindingElement(declaration)
        ? ts.walkUpBindingElementsAndPatterns(declaration)
        : declaration;
      return ts.isParameter(variable) || functionIn(reader, variable) ? undefined : add(place, unseen('project'));
    }
    const receiver = ts.isIdentifier(name) ? undefined : unwrap(reader, name.expression);
    const hasSameThis = receiver !== undefined && (isThis(receiver) || receiver.kind === ts.SyntaxKind.SuperKeyword);
    const withStatus = call && routineWithStatus(declaration, call);
    if (withStatus) add(place, { kind: 'run', routine: withStatus, hasSameThis });
    const isMember = ts.isClassElement(declaration) || ts.isTypeElement(declaration) || ts.isParameter(declaration);
    const isStatic = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Static;
    if (ts.isIdentifier(name) || !receiver || !isMember || isStatic || (hasSameThis && !isThis(receiver))) {
      if (!withStatus) add(place, { kind: 'run', routine: enqueue(declaration), hasSameThis });
      return;
    }
    const method = name.name.text;
    if (isThis(receiver)) return add(place, { kind: 'own-call', method, declared: enqueue(declaration) });
    const field = fieldOf(receiver);
    // An object of a package is a bean only where it is held, and not in the middle of a chain of calls.
    const mayBeBean =
      isVisible(reader, declaration) ||
      field !== undefined ||
      (ts.isIdentifier(receiver) && ownerOf(reader, declaration) === 'package');
    if (!mayBeBean) return add(place, { kind: 'run', routine: enqueue(declaration), hasSameThis: false });
    const isDeclared = declaredMemberOf(reader, name) !== undefined;
    const whole = (isDeclared && declaredTypeOf(reader, name.expression)) || checker.getTypeAtLocation(name.expression);
    for (const type of unionMembersOf(checker.getNonNullableType(whole))) {
      const own = implementationOf(reader, type.getProperty(method)) ?? declaration;
      const symbol = classOrInterface(reader, type)?.symbol ?? ownerSymbolOf(own);
      const declared = symbol && isBeanClass(reader, symbol) ? undefined : enqueue(own);
      if (symbol) add(place, { kind: 'call', field, type: identify(reader, symbol), method, declared });
      else add(place, { kind: 'run', routine: enqueue(own), hasSameThis: false });
    }
  }

  function ownerSymbolOf({ parent }: TS.Node): TS.Symbol | undefined {
    const owner = ts.isTypeLiteralNode(parent) ? parent.parent : parent;
    const isNamed = ts.isClassLike(owner) || ts.isInterfaceDeclaration(owner) || ts.isTypeAliasDeclaration(owner);
    return isNamed && owner.name ? symbolOf(reader, owner.name) : undefined;
  }

  /** A function such as `fail(404)` is read again with the arguments of this call. */
  function routineWithStatus(declaration: TS.Node, call: TS.CallExpression): Routine | undefined {
    const callee = functionIn(reader, declaration);
    if (!callee?.body || depth >= MAX_BOUND_DEPTH) return undefined;
    const hasStatus = call.arguments.some((one) => ts.isNumericLiteral(one) && isErrorStatus(Number(one.text)));
    if (!hasStatus && !takesStatus(reader, callee)) return undefined;
    const given = argumentsOf(reader, call.arguments, bound);
    const parameters = bind(reader, callee, given);
    if (![...parameters.values()].flat().some(isErrorStatus)) return undefined;
    const draft: Draft = { effects: [] };
    readDeclaration(reader, declaration, draft, enqueue, parameters, depth + 1);
    return draft;
  }

  function pass(argument: TS.Expression, place: Place): void {
    const node = unwrap(reader, argument);
    const isMember = ts.isPropertyAccessExpression(node) && (isThis(node.expression) || declaredMemberOf(reader, node));
    const declaration = isMember || ts.isIdentifier(node) ? declarationOf(node) : undefined;
    if (isName(node) && declaration && functionIn(reader, declaration) && !ts.isAccessor(declaration)) use(node, place);
    visit(node, place);
  }

  function guard(place: Place, rethrows: ErrorTest): Draft {
    const body: Draft = { effects: [] };
    add(place, { kind: 'try', body, rethrows });
    return body;
  }

  /** A `try` does not catch the rejection of a promise that it does not await, and `void` drops it. */
  function placeOf(call: TS.CallExpression, place: Place): Place {
    const isDropped = ts.isVoidExpression(call.parent);
    if (!isDropped && place.now === place.later) return place;
    const user = ts.findAncestor(call, (node) => ts.isAwaitExpression(node) || ts.isStatement(node));
    const isAwaited = user && (ts.isAwaitExpression(user) || (ts.isForOfStatement(user) && user.awaitModifier));
    const result = isAwaited ? undefined : (declaredTypeOf(reader, call) ?? checker.getTypeAtLocation(call));
    if (!result || !checker.getNonNullableType(result).getProperty('then')) return place;
    const later = isDropped ? { effects: [] } : place.later;
    return { now: later, later };
  }

  function readCall(call: TS.CallExpression, around: Place): void {
    const place = placeOf(call, around);
    const callee = unwrap(reader, call.expression);
    const isAwaited = ts.isAwaitExpression(call.parent);
    for (const argument of call.arguments) pass(argument, isAwaited ? { now: place.now, later: place.now } : place);
    if (ts.isPropertyAccessExpression(callee)) {
      const [first] = call.arguments;
      const handler = callee.name.text === 'catch' && first ? functionOf(reader, first) : undefined;
      if (handler?.body && isVisible(reader, handler)) {
        const body = guard(place, rethrowsOf(reader, handler.parameters[0], handler.body));
        return visit(callee.expression, { now: body, later: body });
      }
      if (['call', 'apply', 'bind'].includes(callee.name.text)) pass(callee.expression, place);
      else visit(callee.expression, place);
    }
    if (isName(callee)) use(callee, place, call);
    else if (callee.kind !== ts.SyntaxKind.SuperKeyword) {
      visit(callee, place);
      if (!ts.isFunctionLike(callee)) add(place, unseen('project'));
    }
  }

  /** An error counts from where it is created, so that it may be thrown later, or passed to `reject`. */
  function readNew(node: TS.NewExpression, place: Place): void {
    const list = node.arguments ?? [];
    for (const argument of list) pass(argument, place);
    const named = symbolOf(reader, node.expression);
    const symbol =
      named && named.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface)
        ? named
        : classOrInterface(reader, checker.getTypeAtLocation(node))?.symbol;
    const declaration = symbol?.valueDeclaration;
    if (!symbol || !declaration) return add(place, unseen('project'));
    if (!isErrorClass(reader, symbol) && !ts.isThrowStatement(node.parent))
      return add(place, { kind: 'run', routine: enqueue(declaration), hasSameThis: false });
    add(place, { kind: 'throw', error: errorOf(reader, symbol, argumentsOf(reader, list, bound)) });
    // An exception handler may take the cause instead.
    if (list.some((argument) => ts.isObjectLiteralExpression(argument) && /\bcause\b/.test(argument.getText())))
      add(place, unseen('project'));
  }

  /** An error that was created elsewhere. One that was caught or passed in is accounted for where it came from. */
  function readThrown(node: TS.Expression, place: Place): void {
    const declaration = isName(node) ? declarationOf(node) : undefined;
    if (!isName(node) || (declaration && ts.isIdentifier(node) && isLocal(declaration))) return;
    if (declaration && initializerOf(reader, declaration))
      return add(place, { kind: 'run', routine: enqueue(declaration), hasSameThis: false });
    add(place, unseen('project'));
    for (const type of unionMembersOf(checker.getTypeAtLocation(node))) {
      const symbol = classOrInterface(reader, type)?.symbol;
      if (symbol) add(place, { kind: 'throw', error: errorOf(reader, symbol, undefined) });
    }
  }

  function read(node: TS.Node, place: Place): void {
    if (ts.isCallExpression(node)) return readCall(node, place);
    if (ts.isNewExpression(node)) return readNew(node, place);
    if (ts.isFunctionLike(node)) {
      for (const { initializer } of node.parameters) visit(initializer, place);
      return visit((node as TS.FunctionLikeDeclaration).body, place);
    }
    if (ts.isTryStatement(node) && node.catchClause) {
      const { variableDeclaration, block } = node.catchClause;
      visit(node.tryBlock, { now: guard(place, rethrowsOf(reader, variableDeclaration, block)), later: place.later });
      visit(block, place);
      return visit(node.finallyBlock, place);
    }
    if (ts.isTypeNode(node) || ts.isClassLike(node)) return;
    if (ts.isThrowStatement(node)) readThrown(unwrap(reader, node.expression), place);
    else if (ts.isTaggedTemplateExpression(node) && isName(node.tag)) use(node.tag, place);
    else if (ts.isPropertyAssignment(node)) return pass(node.initializer, place);
    else if (ts.isShorthandPropertyAssignment(node)) return pass(node.name, place);
    else if (ts.isPropertyAccessExpression(node) && (isThis(node.expression) || fieldOf(node.expression))) {
      const declaration = isArray(reader, node.expression) ? undefined : declarationOf(node);
      if (declaration && ts.isGetAccessor(declaration)) use(node, place);
    }
    ts.forEachChild(node, (child) => visit(child, place));
  }

  start({ now: routine, later: routine });
  for (const [node, place] of pending) read(node, place);
}

/** A function's comment may be on any of its overloads. */
function signaturesOf(reader: Reader, declaration: TS.Node): readonly TS.Node[] {
  const { symbol } = declaration as { symbol?: TS.Symbol };
  return (reader.ts.isFunctionLike(declaration) && symbol?.declarations) || [declaration];
}

const ownerOf = memoized((reader, declaration: TS.Node): UnseenCode => {
  const name = reader.ts.getNameOfDeclaration(declaration as TS.Declaration);
  return name && builtinName(reader, symbolOf(reader, name)) ? 'platform' : 'package';
});

const isBeanClass = memoized(
  (reader, { declarations = [] }: TS.Symbol): boolean =>
    findDecoratorUse(reader, declarations.filter(reader.ts.isClassLike), ...STEREOTYPES) !== undefined,
);

/** Whether a function has a parameter that may be a status. */
const takesStatus = memoized((reader, callee: TS.FunctionLikeDeclaration): boolean =>
  callee.parameters.some(({ name }) => reader.ts.isIdentifier(name) && /status|code/i.test(name.text)),
);
