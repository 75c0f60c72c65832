import { escapeControls } from '../../../build/escape-controls.js';
import { count } from '../../terminal.js';
import type {
  ArgumentSource,
  BeanDetails,
  BeanSummary,
  ConstructorCandidate,
} from '../../../../../transformer/index.js';
import { columns, styled, withCondition, type Row } from './layout.js';

export function beansText(beans: readonly BeanSummary[]): string {
  if (beans.length === 0) return 'There are no beans.';
  const unused = beans.filter((bean) => bean.unused).length;
  const caveat = unused > 0 ? ` Nothing uses ${unused} of them, unless through app.get.` : '';
  return [...columns(beans.map(rowOf)), '', `${count(beans.length, 'bean')}.${caveat}`].join('\n');
}

function rowOf(bean: BeanSummary): Row {
  const flags = (['primary', 'inherited', 'unused'] as const).filter((flag) => bean[flag]);
  return {
    cells: [bean.name, bean.declaration, [bean.scope, ...bean.roles, ...flags].join(', '), bean.location],
    notes: [bean.when && `only with ${bean.when}`, ...bean.methods.map(methodText)],
  };
}

const methodText = ({ name, annotations, aspects }: BeanSummary['methods'][number]): string =>
  `${name}: ${annotations.join(' ')}${aspects.length > 0 ? `; aspects: ${aspects.map(withCondition).join(', ')}` : ''}`;

export function beanDetailsText(bean: BeanDetails): string {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? ['', styled('bold', `${title}:`), ...lines] : [];
  const indented = (line: string): string => `  ${escapeControls(line)}`;
  return [
    ...columns([rowOf(bean)]),
    ...(bean.active ? [] : ['    not active under these profiles']),
    ...section('Constructors', columns(bean.constructors.map(candidateRow), '  ')),
    ...section('Also injected', bean.injections.map(sourceText).map(indented)),
    ...section('Processed by', bean.processors.map(indented)),
    ...section('Used by', bean.usedBy.map(indented)),
  ].join('\n');
}

function candidateRow({
  signature,
  location,
  verdict,
  reason,
  when,
  arguments: sources = [],
}: ConstructorCandidate): Row {
  const judged = verdict.replaceAll('-', ' ') + (when ? ` with ${when}` : '') + (reason ? `: ${reason}` : '');
  return { cells: [signature, location], notes: [judged, ...sources.map((source) => `  ${sourceText(source)}`)] };
}

const sourceText = (source: ArgumentSource): string => `${source.point}  <-  ${originOf(source)}`;

function originOf(source: ArgumentSource): string {
  switch (source.kind) {
    case 'bean':
    case 'beans': {
      const names = source.beans.map(withCondition);
      const beans = source.kind === 'bean' ? names.join(', or else ') : `[${names.join(', ')}]`;
      return source.provider ? `a provider of ${beans}` : beans;
    }
    case 'value':
      return `${source.value}, from args`;
    case 'setting':
      return `the setting ${source.key}`;
    case 'application':
      return 'the application';
    case 'name':
      return "the bean's own name";
    case 'exchange':
      return 'the current request';
    case 'logger':
      return 'a logger';
    case 'environment':
      return 'the environment';
    case 'shutdown-signal':
      return 'the shutdown signal';
    case 'codec':
      return 'a codec';
    case 'methods':
      return 'a method list';
    case 'nothing':
      return 'nothing';
  }
}
