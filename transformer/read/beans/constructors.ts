import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import type { Constructor } from '../../model/component.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { argumentOf, Unreadable } from '../decorators/arguments.js';
import { docOf } from '../types/comments.js';
import { classOrInterface, instanceType, lineageOf } from '../types/declared-types.js';
import { injectionPoints, settingsPrefixOf } from './injection-points.js';
import { inheritedBindings } from '../types/markers.js';
import { hasModifier, locate, type Reader } from '../reader.js';

/**
 * A class's constructor overloads, its own or inherited, and its static `@Autowired` methods.
 * @throws Unreadable
 */
export function readConstructors(reader: Reader, declaration: TS.ClassDeclaration): Constructor[] {
  const { ts, checker } = reader;
  const own = instanceType(reader, declaration);
  const bindings = inheritedBindings(reader, lineageOf(reader, declaration));
  const prefix = settingsPrefixOf(reader, declaration);
  const candidate = (
    signature: TS.Signature,
    method: string | undefined,
    autowired: Constructor['autowired'],
  ): Constructor => {
    const node = signature.getDeclaration() as TS.SignatureDeclaration | undefined;
    const anchor = node?.name ?? node ?? declaration.name ?? declaration;
    return {
      method,
      autowired,
      isPublic: !node || !hasModifier(reader, node, ts.ModifierFlags.NonPublicAccessibilityModifier),
      parameters: injectionPoints(reader, signature, { bindings, anchor, prefix }),
      location: locate(reader, anchor),
    };
  };

  const overloads = declaration.members.filter(ts.isConstructorDeclaration);
  const implementation = overloads.length > 1 ? overloads.find(({ body }) => body) : undefined;
  if (implementation && autowiredTagOf(reader, implementation)) {
    throw new Unreadable(misplacedDecorator.markOnImplementation(locate(reader, implementation)));
  }
  const candidates = checker
    .getTypeOfSymbol(own.symbol)
    .getConstructSignatures()
    .map((signature) =>
      candidate(signature, undefined, signature.declaration && autowiredTagOf(reader, signature.declaration)),
    );

  for (const member of declaration.members) {
    const decoratorUse =
      hasModifier(reader, member, ts.ModifierFlags.Static) && findDecoratorUse(reader, [member], 'Autowired');
    if (!decoratorUse) continue;
    const method = memberName(reader, member) as string;
    const required = argumentOf(reader, decoratorUse).options(['required']).required.boolean() ?? true;
    for (const signature of checker.getTypeAtLocation(member).getCallSignatures()) {
      const made = classOrInterface(reader, signature.getReturnType())?.symbol.declarations?.find(ts.isClassLike);
      if (!made || !lineageOf(reader, made).includes(declaration)) {
        throw new Unreadable(
          misplacedDecorator.wrongFactoryType(locate(reader, member.name ?? member), method, own.symbol.name),
        );
      }
      candidates.push(candidate(signature, method, required ? 'required' : 'optional'));
    }
  }
  return candidates;
}

function autowiredTagOf(reader: Reader, constructor: TS.Node): Constructor['autowired'] {
  const tag = docOf(reader, constructor).tags.find(({ name }) => name.toLowerCase() === 'autowired');
  if (!tag) return undefined;
  const [word = ''] = /^\(?[\w=]*\)?/.exec(tag.text) ?? [];
  const text = `@${tag.name}${word.startsWith('(') ? '' : ' '}${word}`;
  if (word.toLowerCase() === 'optional') return 'optional';
  // Other words after the tag may be prose, but these are misspelt options.
  if (/^(\(|opt|required=)/i.test(word))
    throw new Unreadable(misplacedDecorator.badMark(locate(reader, constructor), text));
  return 'required';
}
