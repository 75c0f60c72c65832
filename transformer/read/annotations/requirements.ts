// What an annotation's options require of a method, and what they ask the build to record.
import type TS from 'typescript';
import { invalidAnnotation } from '../../diagnostics/catalogue.js';
import type { MethodAnnotation, MethodSignature } from '../../model/annotation.js';
import { returnsGenerator } from '../beans/callbacks.js';
import { Unreadable } from '../decorators/arguments.js';
import { locate, textOf, type Reader } from '../reader.js';
import { parameterSyntax, syntaxOf } from '../shapes/written.js';
import { awaitedOf, classOrInterface, unionMembersOf } from '../types/declared-types.js';
import { docOf } from '../types/comments.js';
import { inheritedBindings } from '../types/markers.js';
import { readParameter, type Parameter } from '../types/parameters.js';
import type { ClassMember } from '../web/handler-methods.js';
import { readCodecType } from './codecs.js';
import { checkDelegation } from './named-beans.js';
import type { ReadUse } from './uses.js';
import { importable } from './values.js';

interface AnnotatedMember {
  readonly member: ClassMember;
  readonly signatures: readonly TS.Signature[];
  readonly signature: MethodSignature;
}

type RecordedParameter = NonNullable<MethodAnnotation['parameters']>[number];

/** @throws Unreadable */
export function applyToMethod(
  reader: Reader,
  read: ReadUse,
  target: AnnotatedMember,
): Omit<MethodAnnotation, 'distance'> {
  const { use, definition } = read;
  const { member, signatures, signature } = target;
  const [declaration] = member.declarations as [ClassMember['declarations'][number]];
  const location = locate(reader, declaration.name);
  const { name } = use.type;
  if (!definition.allowsGenerator && signatures.some((one) => returnsGenerator(reader, one)))
    throw new Unreadable(invalidAnnotation.generator(location, name, member.label, use.isOnClass));
  if (definition.requiresAsync && signature.returnsPromise !== 'always')
    throw new Unreadable(invalidAnnotation.notAsync(location, name, member.label, signature.returnType, use.isOnClass));
  const recordsParameters = definition.parameters?.some((entry) => typeof entry === 'string') ?? false;
  if (signatures.length > 1 && (recordsParameters || definition.recordsResult))
    throw new Unreadable(invalidAnnotation.overloaded(location, name, member.label));

  const last = signatures.at(-1) as TS.Signature;
  for (const bean of read.named)
    checkDelegation(reader, bean, {
      annotation: name,
      location: use.isOnClass ? location : use.location,
      label: member.label,
      signature: last,
      summary: signature,
    });
  const parameters = definition.parameters && checkParameters(reader, read, member, last);
  const node = (last.getDeclaration() as TS.SignatureDeclaration | undefined)?.type;
  const result = definition.recordsResult
    ? readCodecType(
        reader,
        {
          type: awaitedOf(reader, last.getReturnType()),
          syntaxes: syntaxOf(reader, node && { node, bindings: inheritedBindings(reader, member.lineage) }),
        },
        `The result of ${member.label}`,
        location,
      )
    : undefined;
  return { use, parameters: recordsParameters ? parameters : undefined, result };
}

function checkParameters(
  reader: Reader,
  { use, definition }: ReadUse,
  member: ClassMember,
  signature: TS.Signature,
): RecordedParameter[] {
  const { checker } = reader;
  const { name } = use.type;
  const { label, lineage } = member;
  const [declaration] = member.declarations as [ClassMember['declarations'][number]];
  const expected = definition.parameters ?? [];
  const bindings = inheritedBindings(reader, lineage);
  const declared = signature.parameters.map((symbol) => readParameter(reader, symbol, bindings, declaration));
  const extra = declared.slice(expected.length).find(({ absent, isRest }) => absent !== 'undefined' && !isRest);
  if (extra) throw new Unreadable(invalidAnnotation.extraParameter(extra.location, name, label, expected.length));

  return expected.map((entry, index): RecordedParameter => {
    const parameter = declared[index];
    if (typeof entry !== 'string') {
      const accepted = parameter?.isRest ? parameter.type.getNumberIndexType() : parameter?.type;
      if (parameter && accepted && !checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(entry), accepted))
        throw new Unreadable(invalidAnnotation.wrongParameter(parameter.location, name, label, entry.name));
      return {};
    }
    if (!parameter || parameter.isRest)
      throw new Unreadable(
        invalidAnnotation.missingParameter(locate(reader, declaration.name), name, label, index + 1, entry),
      );
    if (entry === 'class') return { classes: classesOf(reader, parameter, name, label) };
    const typed = {
      type: checker.getTypeOfSymbol(signature.parameters[index] as TS.Symbol),
      syntaxes: parameterSyntax(reader, parameter),
      docs: parameter.declaration ? [docOf(reader, parameter.declaration)] : [],
    };
    return { codec: readCodecType(reader, typed, `Parameter '${parameter.name}' of ${label}`, parameter.location) };
  });
}

function classesOf(
  reader: Reader,
  { type, location }: Parameter,
  annotation: string,
  label: string,
): RecordedParameter['classes'] {
  return unionMembersOf(type).map((member) => {
    const symbol = classOrInterface(reader, member)?.symbol;
    const isClass = symbol?.valueDeclaration && reader.checker.getTypeOfSymbol(symbol).getProperty('prototype');
    const text = textOf(reader, member);
    if (!symbol || !isClass) throw new Unreadable(invalidAnnotation.notAClass(location, annotation, label, text));
    if (!acceptsEveryInstance(reader, member, symbol))
      throw new Unreadable(invalidAnnotation.narrowedClass(location, annotation, label, text, symbol.name));
    return importable(reader, symbol, annotation, location);
  });
}

/** False if a type argument is narrower than its parameter allows, which `instanceof` cannot test. */
function acceptsEveryInstance({ ts, checker }: Reader, type: TS.Type, symbol: TS.Symbol): boolean {
  const { typeParameters = [] } = checker.getDeclaredTypeOfSymbol(symbol) as TS.InterfaceType;
  return typeParameters.every((parameter, index) => {
    const argument = checker.getTypeArguments(type as TS.TypeReference)[index];
    if (!argument || argument.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return true;
    const widest = (one: TS.Type): TS.Type => checker.getBaseConstraintOfType(one) ?? checker.getUnknownType();
    return checker.isTypeAssignableTo(widest(parameter), argument.isTypeParameter() ? widest(argument) : argument);
  });
}
