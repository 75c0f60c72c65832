import type TS from 'typescript';
import { stablePerReader, type Reader } from '../reader.js';
import { instanceType } from './declared-types.js';

/** For a field's declaration, those that it overrides, the nearest first. */
type OverriddenFields = Map<TS.Node, readonly TS.Declaration[]>;

type Subtype = TS.ClassLikeDeclaration | TS.InterfaceDeclaration;

const isSubtype = (node: TS.Node): node is Subtype => (node as Partial<Subtype>).heritageClauses !== undefined;

const known = stablePerReader(() => new Map<Subtype, OverriddenFields>());

/**
 * The declarations that a field's `declarations` override or implement, the nearest first. `around` are the types that
 * have the field, since a type can also inherit a field from one base that overrides another base's.
 */
export function overriddenBy(
  reader: Reader,
  declarations: readonly TS.Node[],
  around: readonly { readonly node: TS.Node }[],
): TS.Declaration[] {
  if (
    !around.some(({ node }) => isSubtype(node)) &&
    !declarations.some((node) => isSubtype(typeThatDeclares(reader, node)))
  )
    return [];
  const subtypes = [...declarations.map((node) => typeThatDeclares(reader, node)), ...around.map(({ node }) => node)];
  const all = subtypes
    .filter(isSubtype)
    .flatMap((subtype) => declarations.flatMap((node) => overridesIn(reader, subtype).get(node) ?? []));
  return [...new Set(all)];
}

/**
 * The class, the interface or the type literal that declares a field. A field may be a parameter of the constructor.
 */
export const typeThatDeclares = ({ ts }: Reader, field: TS.Node): TS.Node =>
  ts.isParameter(field) ? field.parent.parent : field.parent;

function overridesIn(reader: Reader, subtype: Subtype): OverriddenFields {
  const { ts, checker } = reader;
  const found = known(reader).get(subtype);
  if (found) return found;
  // It is cached before it is filled, because a class may implement an interface that extends it.
  const overrides: OverriddenFields = new Map();
  known(reader).set(subtype, overrides);

  const own = ts.isClassLike(subtype) ? instanceType(reader, subtype) : checker.getTypeAtLocation(subtype);
  for (const node of (subtype.heritageClauses ?? []).flatMap(({ types }) => types)) {
    const base = checker.getTypeAtLocation(node);
    const around = (base.getSymbol()?.declarations ?? []).map((declaration) => ({ node: declaration }));
    for (const { name, declarations: theirs = [] } of checker.getPropertiesOfType(base)) {
      const ours = own.getProperty(name)?.declarations ?? [];
      const hidden = [...theirs, ...overriddenBy(reader, theirs, around)].filter((one) => !ours.includes(one));
      if (ours[0] && hidden.length > 0) overrides.set(ours[0], [...(overrides.get(ours[0]) ?? []), ...hidden]);
    }
  }
  return overrides;
}
