import type { Component } from '../../model/component.js';
import type { ResultType, RespondingMethod } from '../../model/handler.js';
import { keyOfWanted } from '../../model/types.js';
import type { EmitScope } from '../code/scope.js';
import { block, call, quote } from '../code/syntax.js';
import { encoder } from '../values/encoders.js';
import { messageConvertersText } from './binding.js';

/** The order in which a result is tested. Data, and results for a `ResultHandler`, have no test, and so come last. */
const ORDER: readonly ResultType['kind'][] = [
  'nothing',
  'text',
  'view',
  'entity',
  'fetch',
  'binary',
  'events',
  'data',
  'custom',
  'anything',
];

/** The members of a route that send its method's result. */
export function writerMembers(
  scope: EmitScope,
  { resultTypes, parameters }: RespondingMethod,
  advice: readonly Component[],
): string[] {
  const isListener = parameters.some(({ source }) => source === 'node-response');
  if (isListener) return [`write: ${scope.module.runtime('web/adapters', 'leaveAnswer')}`];
  const [only, other] = resultTypes.filter(({ kind }) => kind !== 'missing');
  const isPlainData = !other && only?.kind === 'data' && only.messageConverters.length === 0;
  if (!isPlainData) return [`write: ${writerFor(scope, resultTypes, advice)}`];
  // Most routes are of this kind. With no function of their own, they share code that V8 has optimised.
  const [send, encode] = senderOf(scope, only, advice);
  return [`write: ${send}`, ...(encode ? [`encode: ${encode}`] : [])];
}

function writerFor(scope: EmitScope, resultTypes: readonly ResultType[], advice: readonly Component[]): string {
  // Every sender responds to `undefined` with a 404, so `missing` needs no branch.
  const ordered = ORDER.flatMap((kind) => resultTypes.filter((resultType) => resultType.kind === kind));
  const sends = ordered.map((resultType) => senderOf(scope, resultType, advice));
  const texts = sends.map(([name, ...rest]) => call(name, 'exchange', 'result', ...rest));
  const [[name, ...rest] = ['']] = sends;
  if (sends.length === 1) return rest.some(Boolean) ? `(exchange, result) => ${texts.join()}` : name;
  const statements = ordered.map(
    (resultType, index) =>
      `${index < sends.length - 1 ? `if (${testFor(scope, resultType)}) ` : ''}return ${texts[index]};`,
  );
  return block('(exchange, result) =>', statements);
}

/** What takes the place of `sendJson`, if there is any `ResponseBodyAdvice`. */
function advisedSender(scope: EmitScope, advice: readonly Component[]): string | undefined {
  if (advice.length === 0) return undefined;
  const itemOf = (bean: Component): string => {
    const encode = bean.envelope && encoder(scope, bean.envelope);
    return scope.ifActive(bean, `[${scope.bean(bean)}${encode ? `, ${encode}` : ''}]`);
  };
  const text = (): string => call(scope.module.runtime('web/body-advice', 'advising'), ...advice.map(itemOf));
  return scope.constant('sendAdvised', text, advice);
}

function senderOf(
  scope: EmitScope,
  resultType: ResultType,
  advice: readonly Component[],
): [name: string, ...more: (string | undefined)[]] {
  const runtime = scope.module.runtime.bind(scope.module);
  switch (resultType.kind) {
    case 'nothing':
    case 'missing':
      return [runtime('web/results', 'sendNothing')];
    case 'text':
      return [runtime('web/results', 'sendText')];
    case 'data':
      return resultType.messageConverters.length > 0
        ? [
            runtime('web/converters', 'sendNegotiated'),
            messageConvertersText(scope, resultType.messageConverters),
            encoder(scope, resultType.shape),
            advisedSender(scope, advice),
          ]
        : [advisedSender(scope, advice) ?? runtime('web/results', 'sendJson'), encoder(scope, resultType.shape)];
    case 'binary':
      return [runtime('web/binary', 'sendBinary')];
    case 'events':
      return [runtime('web/events', 'sendEvents'), encoder(scope, resultType.shape)];
    case 'entity':
      return [
        runtime('web/entity', 'sendEntity'),
        resultType.body.length > 0 ? writerFor(scope, resultType.body, advice) : undefined,
      ];
    case 'view': {
      const beans = scope.plan.views
        .map((view) => scope.ifActive(view, `[${quote(view.name)}, ${scope.bean(view)}]`))
        .join(', ');
      const resolvers = scope.plan.viewResolvers
        .map((resolver) => scope.ifActive(resolver, scope.bean(resolver)))
        .join(', ');
      return [
        runtime('web/views', 'sendView'),
        scope.constant('views', `{ beans: new Map(${beans && `[${beans}]`}), resolvers: [${resolvers}] }`),
      ];
    }
    case 'fetch':
      return [runtime('web/adapters', 'sendFetchResponse')];
    case 'custom':
      return [runtime('web/adapters', 'sendThrough'), scope.adapter(keyOfWanted(resultType.handler))];
    case 'anything':
      return [runtime('web/anything', 'sendAnything'), advisedSender(scope, advice)];
  }
}

function testFor({ module }: EmitScope, { kind }: ResultType): string {
  switch (kind) {
    case 'text':
      return "typeof result === 'string'";
    case 'view':
      return `result instanceof ${module.runtime('web/views', 'ModelAndView')}`;
    case 'entity':
      return `result instanceof ${module.runtime('web/entity', 'ResponseEntity')}`;
    case 'fetch':
      return 'result instanceof Response';
    case 'binary':
      return `${module.runtime('web/binary', 'isBinary')}(result)`;
    case 'events':
      return `${module.runtime('web/events', 'isEvents')}(result)`;
    default:
      return 'result === undefined';
  }
}
