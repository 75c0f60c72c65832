// The Markdown of a hover. All of the user's text goes through `code`, so that none of it is read as markup.
import { BUILT_IN_CONDITIONS } from '../../../runtime/mapping/fields.js';
import {
  describeMapping,
  type ArgumentSource,
  type BeanSite,
  type InApplication,
  type InjectedBean,
  type InjectionSite,
  type MethodSummary,
  type RouteSummary,
  type SourceReport,
} from '../../../transformer/index.js';
import { distinct } from './distinct.js';
import type { Cursor } from './places.js';

const MAX_LISTED = 12;

const REASONS: Record<Exclude<InjectedBean['reason'], 'collected'>, string> = {
  args: '`args` refers to it',
  named: 'it is asked for by name',
  only: 'it is the only bean of this type',
  primary: 'it is `@Primary`',
  'same-name': 'it has the name of this injection point',
  own: "it is this application's own, and the others are its parent's",
  'only-active': 'no other bean of this type is then active',
};

const CONTAINER_VALUES: Record<Exclude<ArgumentSource['kind'], 'bean' | 'beans' | 'value' | 'setting'>, string> = {
  application: 'the application',
  name: "the bean's own name",
  exchange: 'the current request',
  logger: 'a logger',
  environment: 'the environment',
  'shutdown-signal': 'the shutdown signal',
  codec: 'a codec',
  methods: 'a method list',
  nothing: 'nothing, since no bean fits',
};

/** Empty if Prewire has nothing to say there. */
export function hoverText(report: SourceReport, { isAt }: Cursor): string {
  const routes = report.routesAt(isAt);
  return [
    ...sections(report.injectionsAt(isAt), injectionText),
    ...report.beansAt(isAt).map(beanText),
    ...sections(routes, routeText),
    ...sections(routes.length > 0 ? [] : report.methodsAt(isAt), (method) => methodRows(method).join('\n')),
  ].join('\n\n---\n\n');
}

/** Another application is named only where it differs from those before it. */
function sections<Fact>(found: readonly InApplication<Fact>[], describe: (fact: Fact) => string): string[] {
  const described = found.map(({ application, fact }) => ({ application, text: describe(fact) }));
  return distinct(described, ({ text }) => text)
    .filter(({ text }) => text)
    .map(({ application, text }) => (application ? `In the application of ${code(application)}:\n\n${text}` : text));
}

function injectionText({ source, beans, others }: InjectionSite): string {
  if (!source) return others.length > 0 ? `No bean is chosen among ${list(others.map(named))}.` : '';
  if (source.kind === 'value') return `Gets ${code(source.value)}, from \`args\`.`;
  if (source.kind === 'setting') return `Gets the setting ${code(source.key)}.`;
  if (!('beans' in source)) return `Gets ${CONTAINER_VALUES[source.kind]}.`;

  const gets = source.provider ? 'Gets a provider of' : 'Gets';
  const rows = beans.map((bean) => {
    const reason = bean.reason === 'collected' ? '' : `: ${REASONS[bean.reason]}`;
    return `${named(bean)}, from ${code(bean.declaration)} at ${code(bean.location.label)}${reason}`;
  });
  const chosen =
    source.kind === 'beans'
      ? `${gets} these beans, in this order:\n\n${numbered(rows)}`
      : rows.length > 1
        ? `${gets} the first of these beans that is active:\n\n${numbered(rows)}`
        : `${gets} the bean ${rows.join()}.`;
  return others.length > 0 ? `${chosen}\n\nAlso of this type: ${list(others.map(named))}.` : chosen;
}

function beanText({ name, scope, primary, when, injectedAt }: BeanSite): string {
  const traits = [scope, ...(primary ? ['primary'] : []), ...(when ? [`only with ${code(when)}`] : [])];
  const owners = distinct(injectedAt.map(({ owner }) => code(owner)));
  return `The bean ${code(name)}: ${traits.join(', ')}.${owners.length > 0 ? `\n\nInjected into ${list(owners)}.` : ''}`;
}

function routeText(route: RouteSummary): string {
  const interceptors = route.interceptors.map((one) => named(one) + (one.paths === 'some' ? ' (some paths)' : ''));
  const access = route.access.map(code).join(' and ') || 'not stated by any interceptor or annotation';
  return [
    `**${code(describeMapping(route))}**`,
    '',
    ...BUILT_IN_CONDITIONS.flatMap((key) => row(code(key), route[key].map(code))),
    ...row('Conditions', route.customConditions.map(code)),
    ...row('Only with', route.when ? [code(route.when)] : []),
    `- Who may call it: ${access}`,
    ...row('Interceptors, in order', interceptors),
    ...methodRows(route),
  ].join('\n');
}

const methodRows = ({ annotations, aspects }: Omit<MethodSummary, 'name'>): string[] => [
  ...row('Annotations', annotations.map(code)),
  ...row('Aspects, outermost first', aspects.map(named)),
];

const row = (title: string, items: readonly string[]): string[] =>
  items.length > 0 ? [`- ${title}: ${items.join(', ')}`] : [];

const named = ({ name, when }: { readonly name: string; readonly when: string | undefined }): string =>
  when ? `${code(name)} (with ${code(when)})` : code(name);

const limited = (items: readonly string[]): readonly string[] =>
  items.length > MAX_LISTED ? [...items.slice(0, MAX_LISTED), `and ${items.length - MAX_LISTED} more`] : items;

const list = (items: readonly string[]): string => limited(items).join(', ');

const numbered = (items: readonly string[]): string =>
  limited(items)
    .map((item, index) => `${index + 1}. ${item}`)
    .join('\n');

/** A code span on one line, whose delimiter is longer than any run of backticks in it. */
function code(text: string): string {
  const longest = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const [fence, padding] = ['`'.repeat(longest + 1), longest > 0 || text === '' ? ' ' : ''];
  return [fence, padding, text.replace(/[\r\n]+/g, ' '), padding, fence].join('');
}
