import type TS from 'typescript';
import { misplacedDecorator } from '../../diagnostics/catalogue.js';
import { labelOf } from '../beans/components.js';
import { locate, type Reader } from '../reader.js';
import { MAPPINGS, TRAITS, type DecoratorName } from '../source/vocabulary.js';
import { isMixin, lineageOf } from '../types/declared-types.js';
import { typeThatHides } from '../types/mixins.js';
import { isController, isHandler } from '../web/controllers.js';
import { instanceMembersOf } from '../web/invocations.js';
import { annotationsOf, findAnnotation } from './annotations.js';

const OF_HANDLERS: readonly DecoratorName[] = [
  ...MAPPINGS,
  'CrossOrigin',
  'RequestCondition',
  'BodyLimit',
  'Preconditions',
];

/** What counts in the class that a `@Bean` method returns. */
const OF_RESULTS: readonly DecoratorName[] = ['Autowired', 'Lookup', 'PostConstruct', 'PreDestroy'];

/** Reports the first decorator of a class that would be ignored for want of another. It is not for base classes. */
export function reportStrayDecorators(
  reader: Reader,
  declaration: TS.ClassLikeDeclaration,
  standing: 'component' | 'result' | undefined,
): void {
  const isBean = standing === 'component';
  const all = [declaration, ...declaration.members].flatMap((node) => annotationsOf(reader, node));
  const [first] = all;
  if (!first) return;
  if (!isBean && isMixin(reader, declaration)) {
    // A mixin is there to be extended, even if no class of this project does.
    const hiding = typeThatHides(reader, declaration);
    if (hiding) reader.report(misplacedDecorator.hiddenMixin(locate(reader, hiding), first.name));
    return;
  }
  const label = labelOf(declaration);
  const lineage = lineageOf(reader, declaration);
  const complain = (stray: (typeof all)[number] | undefined, owner: string, role: string, fix: string): void => {
    if (stray)
      reader.report(misplacedDecorator.needsCompany(locate(reader, stray.decorator), stray.name, owner, role, fix));
  };

  const isAdvice = findAnnotation(reader, [declaration], 'ControllerAdvice') !== undefined;
  const forWeb = all.find(
    ({ name }) =>
      OF_HANDLERS.includes(name) || (!isAdvice && (name === 'ResponseStatus' || name === 'ExceptionHandler')),
  );
  if (forWeb && !(isBean && isController(reader, lineage))) {
    const mark = forWeb.name === 'ExceptionHandler' ? '@ControllerAdvice' : '@RestController';
    return complain(forWeb, label, 'a controller', `Mark ${label} with ${mark}, or make it an abstract base class.`);
  }
  const ofFactory = declaration.members
    .filter((node) => !findAnnotation(reader, [node], 'Bean'))
    .flatMap((node) => findAnnotation(reader, [node], ...TRAITS) ?? []);
  if (isBean) complain(ofFactory[0], 'its method', 'a bean', 'Mark the method with @Bean.');
  if (!isBean)
    return complain(
      all.find(({ name }) => !standing || !OF_RESULTS.includes(name)),
      label,
      'a bean',
      `Mark ${label} with @Component.`,
    );
  for (const member of forWeb || isAdvice ? instanceMembersOf(reader, lineage, label).values() : []) {
    if (isHandler(reader, member)) continue;
    const answers = findAnnotation(reader, member.declarations, 'ExceptionHandler');
    const stray = findAnnotation(
      reader,
      member.declarations,
      ...OF_HANDLERS,
      ...(answers ? [] : ['ResponseStatus' as const]),
    );
    complain(stray, member.label, 'a handler', 'Add a mapping, such as @GetMapping.');
  }
}
