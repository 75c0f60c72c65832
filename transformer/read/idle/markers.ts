// A marker is a transparent alias, so the type checker accepts it anywhere.
import type TS from 'typescript';
import { idleDecorator } from '../../diagnostics/catalogue.js';
import type { Component } from '../../model/component.js';
import { findDecoratorUse, memberName } from '../decorators/decorator-uses.js';
import { hasModifier, locate, type Reader } from '../reader.js';
import { lineageOf } from '../types/declared-types.js';
import { markersIn } from '../types/markers.js';
import { usesOf } from './uses.js';

const OF_REQUESTS = ['PathVariable', 'RequestParam', 'RequestHeader', 'CookieValue', 'MatrixVariable', 'RequestBody'];

function markerOf(
  reader: Reader,
  { type }: { readonly type?: TS.TypeNode },
  names: readonly string[],
): string | undefined {
  const markers = type ? markersIn(reader, { node: type, bindings: new Map() }) : [];
  return markers.find(({ name }) => names.includes(name))?.name;
}

/**
 * Reports a controller method that has no mapping and is not called by other code, if it takes parts of a request or
 * if its controller has no handler at all.
 */
export function reportUnmappedMethods(reader: Reader, declaration: TS.ClassLikeDeclaration, bean: Component): void {
  const { ts } = reader;
  const { controller, errorHandlers, label } = bean;
  if (!controller) return;
  const invoked = [...controller.handlers.flatMap((one) => [one, one.preconditions]), ...errorHandlers];
  let candidate: string | undefined;
  let isExplained = invoked.length > 0;
  for (const method of declaration.members.filter(ts.isMethodDeclaration)) {
    const name = memberName(reader, method);
    // A decorated one has been reported, if at all, for that decorator.
    if (!name || !method.body || ts.getDecorators(method) || invoked.some((one) => one?.method === name)) continue;
    const marker = method.parameters.map((parameter) => markerOf(reader, parameter, OF_REQUESTS)).find(Boolean);
    if ((!marker && isExplained) || usesOf(reader).members.has(name)) continue;
    if (marker) reader.report(idleDecorator.unmapped(locate(reader, method.name), marker, `${label}.${name}`));
    isExplained ||= marker !== undefined;
    candidate ??= name;
  }
  // A handler that could not be read is missing from `invoked`, and has been reported.
  const hasDecorator = (member: TS.ClassElement): boolean => ts.canHaveDecorators(member) && !!ts.getDecorators(member);
  if (candidate && !isExplained && !lineageOf(reader, declaration).some(({ members }) => members.some(hasDecorator)))
    reader.report(idleDecorator.noHandlers(bean.location, label, candidate));
}

/** Reports a marker on a field of a body or of a query object. */
export function reportMarkerInData(reader: Reader, field: TS.Declaration, direction: 'body' | 'text'): void {
  const { ts } = reader;
  if (!ts.isPropertySignature(field) && !ts.isPropertyDeclaration(field)) return;
  if (field.getSourceFile().isDeclarationFile) return;
  if (markerOf(reader, field, ['Value']))
    reader.report(idleDecorator.settingInData(locate(reader, field.name), field.name.getText()));
  const marker = markerOf(reader, field, OF_REQUESTS);
  const saysWhatHolds = marker === (direction === 'body' ? 'RequestBody' : 'RequestParam');
  if (marker && !saysWhatHolds)
    reader.report(idleDecorator.markerInData(locate(reader, field.name), marker, field.name.getText()));
}

/**
 * Reports a field that asks for a setting or a bean, but is never injected. `bean` is unset if the class is not a bean.
 */
export function reportUninjectedFields(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  bean: Component | undefined,
): void {
  const { ts } = reader;
  for (const field of declaration.members.filter(ts.isPropertyDeclaration)) {
    const marker = markerOf(reader, field, ['Value', 'Qualifier', 'Provider']);
    const name = field.name.getText();
    if (!marker || findDecoratorUse(reader, [field], 'Autowired')) continue;
    const isReachable = memberName(reader, field) !== undefined && !hasModifier(reader, field, ts.ModifierFlags.Static);
    if (marker === 'Value' && bean && isReachable) continue;
    if ((marker !== 'Value' && field.initializer) || usesOf(reader).assignments.has(name)) continue;
    if (marker === 'Provider' && !bean) continue;
    const fix = !bean
      ? 'Mark the class with @Component, and have it injected where it is needed.'
      : isReachable
        ? 'Mark the field with @Autowired, or inject it through the constructor.'
        : 'Inject it through the constructor, or make it an instance field with a plain name.';
    reader.report(idleDecorator.notInjected(locate(reader, field.name), marker, name, fix));
  }
}

/** Reports a field of a bean that asks for a part of a request, and a setting that is not public. */
export function reportUnboundFields(reader: Reader, declaration: TS.ClassLikeDeclaration, { label }: Component): void {
  const { ts } = reader;
  const holdsSettings = findDecoratorUse(reader, [declaration], 'ConfigurationProperties') !== undefined;
  for (const field of declaration.members.filter(ts.isPropertyDeclaration)) {
    const name = field.name.getText();
    const marker = markerOf(reader, field, OF_REQUESTS);
    const isHiddenSetting =
      holdsSettings &&
      !field.initializer &&
      !markerOf(reader, field, ['Value', 'Qualifier', 'Provider']) &&
      (ts.isPrivateIdentifier(field.name) ||
        hasModifier(reader, field, ts.ModifierFlags.NonPublicAccessibilityModifier));
    if ((!marker && !isHiddenSetting) || ts.getDecorators(field) || usesOf(reader).assignments.has(name)) continue;
    const at = locate(reader, field.name);
    reader.report(
      marker
        ? idleDecorator.notInjected(at, marker, name, 'Make it a parameter of each handler that needs it.')
        : idleDecorator.hiddenSetting(at, name, label),
    );
  }
}
