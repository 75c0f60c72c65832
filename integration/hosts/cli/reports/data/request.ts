import { NoHandlerError, type HttpError } from '../../../../../runtime/api/errors.js';
import type { Match } from '../../../../../runtime/mapping/mapping.js';
import type { Decision } from '../../../../../runtime/mapping/decision.js';
import { readPath } from '../../../../../runtime/mapping/request-path.js';
import { covering } from '../../../../../runtime/mapping/readings.js';
import { groupBy } from '../../../../../transformer/model/group-by.js';
import type { PlannedRoute } from '../../../../../transformer/model/plan.js';
import type { ActivationTest } from '../../../../../transformer/model/scenarios.js';
import { lookUp, select, type Definition, type Lookup, type Request, type Selection } from './lookup.js';
import { casesOf, conditionOf, describeWorlds, mayExist } from './presence.js';
import { judgeRivals, type Rival } from './rivals.js';
import { describeCustom } from './routes.js';
import type { Subject } from './subject.js';

export interface RequestExplanation {
  readonly request: Request;
  /** There are several if something that is known only at run time decides. The first whose conditions hold counts. */
  readonly outcomes: readonly Outcome[];
  /** The routes that have a pattern for the path, best first. */
  readonly candidates: readonly Rival[];
}

/** `when` has the profiles and settings that lead to it, if not all do. */
export type Outcome = Answer & { readonly when?: string };

type Answer =
  | {
      readonly kind: 'handler';
      readonly handler: string;
      readonly location: string;
      /** These must hold as well. */
      readonly customConditions: readonly string[];
      readonly interceptors: readonly RunningInterceptor[];
    }
  | { readonly kind: 'options'; readonly allow: string; readonly interceptors: readonly RunningInterceptor[] }
  | { readonly kind: 'preflight' }
  | { readonly kind: 'ambiguous'; readonly status: 500; readonly handlers: readonly string[] }
  | { readonly kind: 'refused'; readonly status: number; readonly detail: string };

export interface RunningInterceptor {
  readonly name: string;
  readonly when: string | undefined;
}

/** Says what the server would do with a request, up to the point at which the user's own code would run. */
export function explainRequest(subject: Subject, request: Request): RequestExplanation {
  const path = readPath(request.url);
  if ('status' in path) return { request, outcomes: [{ kind: 'refused', ...path }], candidates: [] };

  const lookup = lookUp(subject, request, path);
  const cases = casesOf(subject, [], (has) => simulate(subject, lookup, has));
  const groups = [...groupBy(cases, ({ outcome }) => [JSON.stringify(outcome.answers)]).values()];
  const outcomes = groups.flatMap((group): readonly Outcome[] => {
    const answers = group[0]?.outcome.answers ?? [];
    const scenarios = group.map(({ scenario }) => scenario);
    return groups.length > 1 ? answers.map((one) => ({ ...one, when: describeWorlds(subject, scenarios) })) : answers;
  });
  const selections = cases.map(({ outcome }) => outcome.selection);
  return { request, outcomes, candidates: judgeRivals(subject, lookup, selections) };
}

/** What the server does in the scenario that `has` stands for. */
function simulate(subject: Subject, lookup: Lookup, has: ActivationTest): { selection: Selection; answers: Answer[] } {
  const { question, path } = lookup;
  const active = lookup.candidates.filter(({ definition }) => has(definition.route.controller));
  const selection = select(lookup, active);

  function toAnswer(decision: Decision<Definition>): Answer {
    if ('mapping' in decision) return answerOf(subject, lookup, decision.mapping.definition.route, decision);
    switch (decision.kind) {
      case 'ambiguous': {
        const handlers = decision.matches.map(({ mapping }) => mapping.definition.route.label);
        return { kind: 'ambiguous', status: 500, handlers };
      }
      case 'options':
        if (question.isPreflight) return { kind: 'preflight' };
        return { kind: 'options', allow: decision.allow, interceptors: running(subject, lookup) };
      case 'refused':
        return refusedWith(decision.error);
      case 'unmapped': {
        const fallback = subject.plan.fallbacks.findLast(({ controller }) => has(controller));
        if (fallback) return answerOf(subject, lookup, fallback);
        return refusedWith(new NoHandlerError(question.isPreflight ? 'OPTIONS' : question.method, path.text));
      }
    }
  }
  return { selection, answers: [...selection.conditional, selection.otherwise].map(toAnswer) };
}

const refusedWith = ({ status, message }: HttpError): Answer => ({ kind: 'refused', status, detail: message });

function answerOf(subject: Subject, lookup: Lookup, route: PlannedRoute, match?: Match): Answer {
  if (lookup.question.isPreflight) return { kind: 'preflight' };
  return {
    kind: 'handler',
    handler: route.label,
    location: route.location.label,
    customConditions: route.conditions.map(describeCustom),
    interceptors: running(subject, lookup, route, match),
  };
}

/** Without a route, every interceptor tests the path. */
function running(subject: Subject, { path }: Lookup, route?: PlannedRoute, match?: Match): RunningInterceptor[] {
  const bound = route?.interceptors ?? subject.plan.interceptors.map((interceptor) => ({ interceptor, always: false }));
  return bound
    .filter(
      ({ interceptor: { include, exclude }, always }) =>
        always || covering(include, exclude)({ requestPath: path, match }),
    )
    .map(({ interceptor }) => interceptor.bean)
    .filter((bean) => mayExist(subject, ...(route ? [route.controller] : []), bean))
    .map((bean) => ({ name: bean.name, when: conditionOf(subject, bean) }));
}
