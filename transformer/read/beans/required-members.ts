import type TS from 'typescript';
import type { RequiredMembers } from '../../model/component.js';
import type { Reader } from '../reader.js';

/** Code that knows nothing of a bean's type tests for these. */
const PROBED = ['then', 'toJSON'];

/** The public members that a bean's users may rely on. One that a supertype declares optional may be tested for. */
export function readRequiredMembers(reader: Reader, type: TS.Type): RequiredMembers {
  const { ts } = reader;
  const optional = new Set([...PROBED, ...optionalNamesOf(reader, type)]);
  const isPublic = ({ name, valueDeclaration }: TS.Symbol): boolean =>
    // The checker's names for `#private` members and for symbols.
    !/^(#|__[#@])/.test(name) &&
    !(
      valueDeclaration &&
      ts.getCombinedModifierFlags(valueDeclaration) & ts.ModifierFlags.NonPublicAccessibilityModifier
    );
  const required = type.getProperties().filter((member) => isPublic(member) && !optional.has(member.name));
  const namesOf = (isMethod: boolean): string[] =>
    required
      .filter(({ flags }) => Boolean(flags & ts.SymbolFlags.Method) === isMethod)
      .map(({ name }) => name)
      .sort();
  return { methods: namesOf(true), fields: namesOf(false) };
}

function optionalNamesOf({ ts, checker }: Reader, root: TS.Type): string[] {
  const types = new Set([root]);
  for (const type of types) {
    const clauses = (type.getSymbol()?.declarations ?? []).flatMap((node) =>
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? (node.heritageClauses ?? []) : [],
    );
    for (const node of clauses.flatMap((clause) => clause.types)) types.add(checker.getTypeAtLocation(node));
  }
  return [...types]
    .flatMap((type) => type.getProperties())
    .filter(({ flags }) => flags & ts.SymbolFlags.Optional)
    .map(({ name }) => name);
}
