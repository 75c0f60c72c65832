import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import type { Callback, Injection, BeanMembers } from '../../model/component.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable } from '../decorators/arguments.js';
import { hasModifier, locate, type Reader } from '../reader.js';
import { inheritedBindings, markersIn } from '../types/markers.js';
import { readParameter } from '../types/parameters.js';
import { callbackOf, mayBeAsync, signaturesOf } from './callbacks.js';
import { injectionPoint, injectionPoints, settingsPrefixOf, type InjectionOwner } from './injection-points.js';

/**
 * The injected members and the callbacks of a bean of `type`. As in Spring, a superclass's come first, except for
 * destroy callbacks.
 * @throws Unreadable
 */
export function readMembers(reader: Reader, type: TS.Type, lineage: readonly TS.ClassLikeDeclaration[]): BeanMembers {
  const { ts } = reader;
  const [own] = lineage;
  const byName = new Map<string, TS.ClassElement[]>();
  for (const node of lineage.toReversed().flatMap(({ members }) => members)) {
    const name = memberName(reader, node);
    if (name !== undefined && !hasModifier(reader, node, ts.ModifierFlags.Static))
      byName.set(name, [node, ...(byName.get(name) ?? [])]);
  }
  const context = own && {
    bindings: inheritedBindings(reader, lineage),
    anchor: own,
    prefix: settingsPrefixOf(reader, own),
  };
  const injections = [...byName].flatMap(
    ([name, nodes]) => (context && readInjection(reader, type, name, nodes, context)) ?? [],
  );

  const callbacks = (
    decorator: 'PostConstruct' | 'PreDestroy',
    classes: readonly TS.ClassLikeDeclaration[],
  ): Callback[] => {
    const marked = classes
      .flatMap(({ members }) => members)
      .filter((node) => findDecoratorUse(reader, [node], decorator));
    return [...new Map(marked.map((node) => [memberName(reader, node) as string, node]))].map(([name, node]) => {
      const callback = callbackOf(reader, type, name);
      if (callback) return callback;
      throw new Unreadable(misplacedDecorator.takesArguments(locate(reader, node.name ?? node), decorator, name));
    });
  };
  const rank = ({ how }: Injection): number => ['lookup', 'assign', 'call'].indexOf(how);
  return {
    injections: injections.sort((a, b) => rank(a) - rank(b)),
    init: callbacks('PostConstruct', lineage.toReversed()),
    destroy: callbacks('PreDestroy', lineage),
  };
}

/** `nodes` are a member's declarations, the most specific first. */
function readInjection(
  reader: Reader,
  type: TS.Type,
  member: string,
  nodes: readonly TS.ClassElement[],
  owner: InjectionOwner,
): Injection | undefined {
  const { ts, checker } = reader;
  const [node] = nodes as [TS.ClassElement];
  const decoratorUse = findDecoratorUse(reader, nodes, 'Autowired', 'Lookup');
  if (!decoratorUse && !isSetting(reader, node, owner)) return undefined;
  const symbol = type.getProperty(member) as TS.Symbol;
  if (decoratorUse?.name === 'Lookup') {
    const signature = signaturesOf(reader, symbol).at(-1) as TS.Signature;
    const location = locate(reader, node.name ?? node);
    if (signature.parameters.length > 0)
      throw new Unreadable(misplacedDecorator.takesArguments(location, 'Lookup', member));
    const written = (node as TS.MethodDeclaration).type && {
      node: (node as TS.MethodDeclaration).type as TS.TypeNode,
      bindings: owner.bindings,
    };
    const markers = written ? markersIn(reader, written) : [];
    const slot = {
      name: member,
      location,
      type: signature.getReturnType(),
      declaration: undefined,
      written,
      markers,
      isRest: false,
      isNullable: false,
      absent: undefined,
    };
    const point = injectionPoint(reader, slot, 'method');
    const qualifier = argumentOf(reader, decoratorUse).string() ?? point.qualifier;
    return {
      how: 'lookup',
      member,
      points: [{ ...point, qualifier }],
      isOptional: false,
      isAsync: false,
      runsCode: false,
    };
  }

  const isRequired =
    !decoratorUse || (argumentOf(reader, decoratorUse).options(['required']).required.boolean() ?? true);
  const loosened = (points: Injection['points']): Injection['points'] =>
    points.map((point) => ({ ...point, absent: point.absent ?? (isRequired ? undefined : 'undefined') }));
  if (ts.isMethodDeclaration(node)) {
    const signature = signaturesOf(reader, symbol).at(-1) as TS.Signature;
    const points = loosened(injectionPoints(reader, signature, { ...owner, prefix: undefined }));
    return {
      how: 'call',
      member,
      points,
      isOptional: !isRequired,
      runsCode: true,
      isAsync: mayBeAsync(reader, signature.getReturnType()),
    };
  }
  const setter = nodes.find(ts.isSetAccessor);
  const [taken = symbol] = (setter && checker.getSignatureFromDeclaration(setter)?.parameters) ?? [];
  const slot = readParameter(reader, taken, owner.bindings, node);
  // A setter's declared type may be a type parameter of its class. Only the property's type has it substituted.
  const filled =
    setter && slot.type.isTypeParameter() ? checker.getNonNullableType(checker.getTypeOfSymbol(symbol)) : slot.type;
  const points = loosened([
    injectionPoint(reader, { ...slot, name: member, type: filled }, 'field', decoratorUse ? undefined : owner.prefix),
  ]);
  return {
    how: 'assign',
    member,
    points,
    isOptional: points[0]?.absent === 'undefined',
    isAsync: false,
    runsCode: setter !== undefined,
  };
}

function isSetting(reader: Reader, node: TS.ClassElement, { bindings, prefix }: InjectionOwner): boolean {
  const { ts, checker } = reader;
  if (!ts.isPropertyDeclaration(node)) return false;
  if (node.type && markersIn(reader, { node: node.type, bindings }).some(({ name }) => name === 'Value')) return true;
  if (prefix === undefined || hasModifier(reader, node, ts.ModifierFlags.NonPublicAccessibilityModifier)) return false;
  return checker.getTypeAtLocation(node).getCallSignatures().length === 0;
}
