import type TS from 'typescript';
import { perReader, type Reader } from '../reader.js';
import { instanceType } from './declared-types.js';

/** For a field's declaration, those that it overrides, the nearest first. */
type Overrides = Map<TS.Node, readonly TS.Declaration[]>;

type Heir = TS.ClassLikeDeclaration | TS.InterfaceDeclaration;

const isHeir = (node: TS.Node): node is Heir => (node as Partial<Heir>).heritageClauses !== undefined;

const known = perReader(() => new Map<Heir, Overrides>());

/**
 * The declarations that a field's `declarations` override or implement, the nearest first. `around` are the types that
 * have the field, since a type can also inherit a field from one base that overrides another base's.
 */
export function overriddenBy(
  reader: Reader,
  declarations: readonly TS.Node[],
  around: readonly { readonly node: TS.Node }[],
): TS.Declaration[] {
  if (!around.some(({ node }) => isHeir(node)) && !declarations.some((node) => isHeir(typeThatDeclares(reader, node))))
    return [];
  const heirs = [...declarations.map((node) => typeThatDeclares(reader, node)), ...around.map(({ node }) => node)];
  const all = heirs
    .filter(isHeir)
    .flatMap((heir) => declarations.flatMap((node) => overridesIn(reader, heir).get(node) ?? []));
  return [...new Set(all)];
}

/**
 * The class, the interface or the type literal that declares a field. A field may be a parameter of the constructor.
 */
export const typeThatDeclares = ({ ts }: Reader, field: TS.Node): TS.Node =>
  ts.isParameter(field) ? field.parent.parent : field.parent;

function overridesIn(reader: Reader, heir: Heir): Overrides {
  const { ts, checker } = reader;
  const found = known(reader).get(heir);
  if (found) return found;
  // It is cached before it is filled, because a class may implement an interface that extends it.
  const overrides: Overrides = new Map();
  known(reader).set(heir, overrides);

  const own = ts.isClassLike(heir) ? instanceType(reader, heir) : checker.getTypeAtLocation(heir);
  for (const node of (heir.heritageClauses ?? []).flatMap(({ types }) => types)) {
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
