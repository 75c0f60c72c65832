import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import { labelOf } from '../beans/components.js';
import { locate, type Reader } from '../reader.js';
import { MAPPINGS, BEAN_ATTRIBUTES, type DecoratorName } from '../source/vocabulary.js';
import { isMixin, lineageOf } from '../types/declared-types.js';
import { typeThatHides } from '../types/mixins.js';
import { isController, isHandler } from '../web/controllers.js';
import { instanceMembersOf } from '../web/handler-methods.js';
import { decoratorUsesOf, findDecoratorUse } from './decorator-uses.js';
import { expandAll, isAnnotationCall } from './expansion.js';

const OF_HANDLERS: readonly DecoratorName[] = [
  ...MAPPINGS,
  'CrossOrigin',
  'RequestCondition',
  'BodyLimit',
  'Preconditions',
  'ApiTags',
];

/** The decorators that take effect in the class that a `@Bean` method returns. */
const OF_RESULTS: readonly DecoratorName[] = ['Autowired', 'Lookup', 'PostConstruct', 'PreDestroy'];

/**
 * Reports the first decorator of a class that has no effect because another is missing. Do not call it for base
 * classes.
 */
export function reportStrayDecorators(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  beanKind: 'component' | 'result' | undefined,
): void {
  const isBean = beanKind === 'component';
  const all = [declaration, ...declaration.members]
    .flatMap((node) => decoratorUsesOf(reader, node))
    // A library may offer such a class for its users to return from a `@Bean` method.
    .filter(({ name, decorator }) => name !== 'SecurityScheme' || decorator.parent !== declaration);
  const [first] = all;
  if (!first) return;
  if (!isBean && isMixin(reader, declaration)) {
    // A mixin exists to be extended, even if no class of this project extends it.
    const hiding = typeThatHides(reader, declaration);
    if (hiding) reader.report(misplacedDecorator.hiddenMixin(locate(reader, hiding), first.name));
    return;
  }
  const label = labelOf(declaration);
  const lineage = lineageOf(reader, declaration);
  const reportStray = (stray: (typeof all)[number] | undefined, owner: string, role: string, fix: string): void => {
    if (stray)
      reader.report(misplacedDecorator.needsCompany(locate(reader, stray.decorator), stray.name, owner, role, fix));
  };

  const isControllerAdvice = findDecoratorUse(reader, [declaration], 'ControllerAdvice') !== undefined;
  const forWeb = all.find(
    ({ name }) =>
      OF_HANDLERS.includes(name) || (!isControllerAdvice && (name === 'ResponseStatus' || name === 'ExceptionHandler')),
  );
  if (forWeb && !(isBean && isController(reader, lineage))) {
    const mark = forWeb.name === 'ExceptionHandler' ? '@ControllerAdvice' : '@RestController';
    return reportStray(forWeb, label, 'a controller', `Mark ${label} with ${mark}, or make it an abstract base class.`);
  }
  // `@Order` on an annotated method places it in method lists.
  const ordersMethod = (name: DecoratorName, node: TS.Node): boolean =>
    name === 'Order' &&
    (expandAll(reader, node).some(isAnnotationCall) || expandAll(reader, declaration).some(isAnnotationCall));
  const ofFactory = declaration.members
    .filter((node) => !findDecoratorUse(reader, [node], 'Bean'))
    .flatMap((node) =>
      decoratorUsesOf(reader, node).filter(({ name }) => BEAN_ATTRIBUTES.includes(name) && !ordersMethod(name, node)),
    );
  if (isBean) reportStray(ofFactory[0], 'its method', 'a bean', 'Mark the method with @Bean.');
  if (!isBean)
    return reportStray(
      all.find(
        ({ name, decorator }) =>
          !beanKind ||
          !(OF_RESULTS.includes(name) || (decorator.parent !== declaration && ordersMethod(name, decorator.parent))),
      ),
      label,
      'a bean',
      `Mark ${label} with @Component.`,
    );
  for (const member of forWeb || isControllerAdvice ? instanceMembersOf(reader, lineage, label).values() : []) {
    if (isHandler(reader, member)) continue;
    const answers = findDecoratorUse(reader, member.declarations, 'ExceptionHandler');
    const stray = findDecoratorUse(
      reader,
      member.declarations,
      ...OF_HANDLERS,
      ...(answers ? [] : ['ResponseStatus' as const]),
    );
    reportStray(stray, member.label, 'a handler', 'Add a mapping, such as @GetMapping.');
  }
}
