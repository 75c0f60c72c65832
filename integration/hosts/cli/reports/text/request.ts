import { escapeControls } from '../../../build/escape-controls.js';
import {
  describeMapping,
  type CandidateRoute,
  type FailedCondition,
  type RequestOutcome,
  type RequestExplanation,
} from '../../../../../transformer/index.js';
import { columns, styled, withCondition } from './layout.js';

export function requestText({ request, outcomes, candidates }: RequestExplanation): string {
  const rows = candidates.map((candidate) => ({
    cells: [describeMapping(candidate), candidate.handler, candidate.location],
    notes: [verdictText(candidate)],
  }));
  const sections = [
    [
      styled('bold', `${request.method} ${request.url}`),
      ...outcomes.flatMap((outcome, index) => outcomeLines(outcome, outcomes[index - 1])).map(escapeControls),
    ],
    rows.length > 0 ? [styled('bold', 'Routes for this path:'), ...columns(rows, '  ')] : [],
    [
      outcomes.some(({ when }) => when) &&
        'Profiles and settings are known only at start. --profile names the profiles.',
      outcomes.some(isConditional) &&
        "Custom conditions cannot be decided here. Between equal routes whose conditions hold, the matcher's compare decides.",
      Object.hasOwn(request.headers, 'origin') && 'CORS rules may still refuse this origin, with 403.',
    ].filter((note) => note !== false),
  ];
  return sections.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n');
}

const isConditional = (outcome: RequestOutcome): outcome is RequestOutcome & { kind: 'handler' } =>
  outcome.kind === 'handler' && outcome.customConditions.length > 0;

function outcomeLines(outcome: RequestOutcome, previous: RequestOutcome | undefined): string[] {
  const conditions = [
    outcome.when && `with ${outcome.when}`,
    previous && isConditional(previous) && 'otherwise',
    isConditional(outcome) && `if ${outcome.customConditions.join(' and ')} holds`,
  ].filter(Boolean);
  const interceptors = 'interceptors' in outcome ? outcome.interceptors.map(withCondition) : undefined;
  return [
    `  ${conditions.length > 0 ? `${conditions.join(', ')}: ` : ''}${answerText(outcome)}`,
    ...(interceptors ? [`      interceptors: ${interceptors.join(', ') || 'none'}`] : []),
  ];
}

function answerText(outcome: RequestOutcome): string {
  switch (outcome.kind) {
    case 'handler':
      return `goes to ${outcome.handler}  ${outcome.location}`;
    case 'options':
      return `is answered by Prewire, with Allow: ${outcome.allow}`;
    case 'preflight':
      return 'is a CORS preflight, so no handler and no interceptor runs';
    case 'ambiguous':
      return `gets ${outcome.status}: ${outcome.handlers.join(' and ')} tie`;
    case 'refused':
      return `gets ${outcome.status}: ${outcome.detail}`;
  }
}

function verdictText(candidate: CandidateRoute): string {
  switch (candidate.verdict) {
    case 'wins':
    case 'ties':
      return candidate.verdict;
    case 'may-win':
      return 'may win';
    case 'inactive':
      return `is not active: it needs ${candidate.when}`;
    case 'fails':
      return `fails on ${candidate.failures.map(failureText).join(', ')}`;
    case 'loses':
      return `matches, but ${candidate.to} is the better match by ${candidate.criterion}`;
  }
}

/** `a, b or c`. */
const anyOf = (items: readonly string[]): string =>
  [items.slice(0, -1).join(', '), items.at(-1)].filter(Boolean).join(' or ');

function failureText({ condition, needs }: FailedCondition): string {
  const needsAll = condition === 'params' || condition === 'headers';
  return `${condition} (needs ${needsAll ? needs.join(' and ') : anyOf(needs)})`;
}
