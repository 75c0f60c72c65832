import type TS from 'typescript';
import { misplacedDecorator, unboundParameter } from '../../diagnostics/catalogue.js';
import type { HandlerParameter, HandlerMethod, ResultType } from '../../model/handler.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { attempt, Unreadable } from '../decorators/arguments.js';
import { hasModifier, locate, memoized, type Reader } from '../reader.js';
import { reportOutOfPlace, reportStrayConstraints } from '../shapes/constraints.js';
import { strictParameter } from '../shapes/strict-types.js';
import { dropsNullish, syntaxOf } from '../shapes/written.js';
import { docOf, type Doc } from '../types/comments.js';
import { instanceType } from '../types/declared-types.js';
import { inheritedBindings, markersIn, type Bindings } from '../types/markers.js';
import { readParameter, type Parameter } from '../types/parameters.js';
import { withBindingResults } from './binding-results.js';
import { bindParameter, SOURCES, unmarked } from './handler-parameters.js';
import { resultTypesOf } from './results.js';

/** A class and its superclasses, the most specific first. */
export type Lineage = readonly TS.ClassLikeDeclaration[];

/** A method, or a field that holds a function. */
export interface ClassMember {
  readonly name: string;
  /** `Class.method`. */
  readonly label: string;
  readonly lineage: Lineage;
  /** The most specific override first. */
  readonly declarations: readonly (TS.MethodDeclaration | TS.PropertyDeclaration)[];
}

/** A class's instance methods and fields, its own and inherited, by name. */
export function instanceMembersOf(reader: Reader, lineage: Lineage, label: string): Map<string, ClassMember> {
  const { ts } = reader;
  const members = new Map<string, ClassMember>();
  for (const node of lineage.flatMap((declaration) => [...declaration.members])) {
    const name = memberName(reader, node);
    if (name === undefined || hasModifier(reader, node, ts.ModifierFlags.Static)) continue;
    if (!ts.isMethodDeclaration(node) && !ts.isPropertyDeclaration(node)) continue;
    members.set(name, {
      name,
      label: `${label}.${name}`,
      lineage,
      declarations: [...(members.get(name)?.declarations ?? []), node],
    });
  }
  return members;
}

/** @throws Unreadable */
export const signatureOf = memoized((reader, { name, label, lineage, declarations }: ClassMember): TS.Signature => {
  const property = instanceType(reader, lineage[0] as TS.ClassLikeDeclaration).getProperty(name);
  const signature = property && reader.checker.getTypeOfSymbol(property).getCallSignatures().at(-1);
  if (signature) return signature;
  throw new Unreadable(misplacedDecorator.notAFunction(locate(reader, declarations[0]?.name as TS.Node), label));
});

/** @throws Unreadable */
export function readHandlerMethod(reader: Reader, member: ClassMember, takesError = false): HandlerMethod {
  const { report } = reader;
  const { label, lineage, declarations } = member;
  const [declaration] = declarations as [TS.MethodDeclaration | TS.PropertyDeclaration];
  const bindings = inheritedBindings(reader, lineage);
  const methodDocs = declarations.map((node) => docOf(reader, node));
  reportOutOfPlace(
    reader,
    methodDocs.flatMap(({ tags }) => tags),
    'on a method',
  );

  const parameters: HandlerParameter[] = [];
  let isComplete = true;
  for (const [index, symbol] of signatureOf(reader, member).parameters.entries()) {
    const own = readParameter(reader, symbol, bindings, declaration);
    const marked = isMarked(own) ? undefined : inheritedMarkers(reader, member, index, bindings);
    const parameter = marked ? { ...own, written: marked.written, markers: marked.markers } : own;
    const nodes = [...new Set([own.declaration, marked?.node])].filter((node) => node !== undefined);
    for (const node of nodes) reportStrayConstraints(reader, node);
    const docs = [...nodes.map((node) => docOf(reader, node)), ...paramDocs(methodDocs, own.name)];

    const owner = lineage[0] as TS.ClassLikeDeclaration;
    const strict = dropsNullish(reader) ? strictParameter(reader, owner, member.name, index) : undefined;
    const bound = attempt(
      reader,
      () => bindParameter(reader, parameter, docs, { label, takesError, strict }) ?? 'unbound',
    );
    // A function from a library, such as a Fetch handler, may have optional parameters for other hosts.
    if (bound === 'unbound' && (own.absent || own.isRest) && own.declaration?.getSourceFile().isDeclarationFile) break;
    if (bound === 'unbound') report(unmarked(reader, parameter, { label, takesError }).diagnostic);
    else if (bound) parameters.push(bound);
    isComplete &&= typeof bound === 'object';
  }
  reportSharedStream(reader, parameters);
  return {
    method: member.name,
    location: locate(reader, declaration.name),
    // Where a parameter could not be read, the others are no longer in their places.
    parameters: isComplete ? withBindingResults(reader, parameters) : parameters,
  };
}

const isMarked = ({ markers }: Pick<Parameter, 'markers'>): boolean => markers.some(({ name }) => SOURCES.has(name));

/** An override may inherit the markers of a parameter from a method that it overrides. */
function inheritedMarkers(
  reader: Reader,
  { declarations }: ClassMember,
  index: number,
  bindings: Bindings,
): (Pick<Parameter, 'written' | 'markers'> & { node: TS.ParameterDeclaration }) | undefined {
  for (const declaration of declarations.filter(reader.ts.isMethodDeclaration)) {
    const node = declaration.parameters[index];
    if (!node?.type) continue;
    const written = { node: node.type, bindings };
    const markers = markersIn(reader, written);
    if (isMarked({ markers })) return { node, written, markers };
  }
  return undefined;
}

/** What `@param name …` says in a method's comments. */
function paramDocs(docs: readonly Doc[], name: string | undefined): Doc[] {
  return docs
    .flatMap(({ tags }) => tags)
    .filter((tag) => tag.name === 'param' && tag.text.split(/\s/, 1)[0] === name)
    .map(({ text }) => ({ description: text.replace(/^\S+\s*(-\s+)?/, ''), tags: [] }));
}

function reportSharedStream({ report }: Reader, parameters: readonly HandlerParameter[]): void {
  const isStream = (parameter: HandlerParameter): boolean =>
    parameter.source === 'fetch-request' || (parameter.source === 'body' && parameter.as.endsWith('stream'));
  const [first, second] = parameters.filter((parameter) => parameter.source === 'body' || isStream(parameter));
  if (first && second && parameters.some(isStream))
    report(unboundParameter.bodyTaken(second.location, second.name, first.name));
}

/** @throws Unreadable */
export function readResultTypes(
  reader: Reader,
  member: ClassMember,
  { parameters, location }: HandlerMethod,
): ResultType[] {
  const { lineage, label } = member;
  // A Node listener's return value means nothing.
  if (parameters.some(({ source }) => source === 'node-response')) return [{ kind: 'nothing' }];
  const signature = signatureOf(reader, member);
  const node = (signature.getDeclaration() as TS.SignatureDeclaration | undefined)?.type;
  return resultTypesOf(reader, signature.getReturnType(), {
    label,
    location,
    syntaxes: syntaxOf(reader, node && { node, bindings: inheritedBindings(reader, lineage) }),
    namesViews: servesPages(reader, lineage),
    declaration: signature.getDeclaration(),
  });
}

export const servesPages = (reader: Reader, lineage: Lineage): boolean =>
  findDecoratorUse(reader, lineage, 'Controller', 'RestController')?.name === 'Controller';
