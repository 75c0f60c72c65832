import type TS from 'typescript';
import { stablePerReader, type Reader } from '../reader.js';
import { unionMembersOf } from '../types/declared-types.js';

// Without `strictNullChecks` the checker drops `null`, and a type that a library computes, such as a table's row, has
// no syntax that shows it. A second checker with that option is then asked about the same position.

/** The types that a position has under `strictNullChecks`. They are computed lazily, as a checker is slow to create. */
export type StrictTypes = () => readonly TS.Type[];

const strictCheckerOf = stablePerReader(({ ts, program }): TS.TypeChecker => {
  const options = { ...program.getCompilerOptions(), strictNullChecks: true };
  // A second program would resolve every import again. The option changes nothing before the check.
  const { createTypeChecker } = ts as unknown as { createTypeChecker: (host: TS.Program) => TS.TypeChecker };
  return createTypeChecker({ ...program, getCompilerOptions: () => options });
});

/** Of a parameter of a method, as the class `owner` has it. */
export const strictParameter =
  (reader: Reader, owner: TS.ClassLikeDeclaration, method: string, index: number): StrictTypes =>
  () => {
    const checker = strictCheckerOf(reader);
    const property = checker.getTypeAtLocation(owner).getProperty(method);
    const parameter = property && checker.getTypeOfSymbol(property).getCallSignatures().at(-1)?.parameters[index];
    return parameter ? [checker.getTypeOfSymbol(parameter)] : [];
  };

/** Of a field of the objects at a position or, without a name, of their other values. */
export const strictField =
  (reader: Reader, holders: StrictTypes, name: string | undefined): StrictTypes =>
  () => {
    const checker = strictCheckerOf(reader);
    // The items of a list share the position of the list.
    const found = new Set(holders().flatMap(unionMembersOf));
    const isList = (type: TS.Type): boolean =>
      checker.isArrayType(type) || checker.isTupleType(type) || /^(Readonly)?Set$/.test(type.getSymbol()?.name ?? '');
    const argumentsOf = (type: TS.Type): readonly TS.Type[] => checker.getTypeArguments(type as TS.TypeReference);
    for (const type of found)
      if (isList(type)) for (const item of argumentsOf(type).flatMap(unionMembersOf)) found.add(item);
    return [...found].flatMap((type) => {
      if (isList(type)) return [];
      if (/^(Readonly)?Map$/.test(type.getSymbol()?.name ?? '')) return argumentsOf(type).slice(1, 2);
      const property = name === undefined ? undefined : type.getProperty(name);
      return (property ? checker.getTypeOfSymbol(property) : type.getStringIndexType()) ?? [];
    });
  };

/** Where several members of a union have the field, all must accept `null`. */
export function takesNull({ ts }: Reader, place: StrictTypes): boolean {
  const types = place();
  return types.length > 0 && types.every((type) => unionMembersOf(type).some(({ flags }) => flags & ts.TypeFlags.Null));
}

/** Whether the position is known, and none of its types accepts `null`. */
export function rejectsNull({ ts }: Reader, place: StrictTypes): boolean {
  const { Null, Any, Unknown } = ts.TypeFlags;
  const members = place().flatMap(unionMembersOf);
  return members.length > 0 && !members.some(({ flags }) => flags & (Null | Any | Unknown));
}
