import { unboundParameter } from '../../diagnostics/catalogue.js';
import {
  takesFields,
  type BodyParameter,
  type HandlerMethod,
  type HandlerParameter,
  type TextParameter,
} from '../../model/handler.js';
import type { Reader } from '../reader.js';

const hasFields = (parameter: HandlerParameter | undefined): parameter is BodyParameter | TextParameter =>
  parameter?.source === 'body'
    ? parameter.as === 'data'
    : parameter?.source === 'query' && takesFields(parameter.shape);

/**
 * Ties each `BindingResult` to the parameter before it. That parameter's `undefined` then stands for "invalid", so the
 * value itself is required.
 */
export function withBindingResults({ report }: Reader, parameters: readonly HandlerParameter[]): HandlerParameter[] {
  return parameters.map((parameter, place) => {
    const { source, location, name } = parameter;
    if (source === 'binding-result' && !hasFields(parameters[place - 1]))
      report(unboundParameter.resultOfNothing(location, name));
    const result = parameters[place + 1];
    if (result?.source !== 'binding-result' || !hasFields(parameter)) return parameter;
    if (parameter.absent) return { whenInvalid: parameter.absent, ...parameter, absent: undefined };
    report(unboundParameter.mayBeInvalid(location, name, result.name));
    return parameter;
  });
}

/** The method of `@Preconditions` is bound with the handler, so its 400 would come in place of the handler's result. */
export function reportPreemptedResults({ report }: Reader, handler: HandlerMethod, preconditions: HandlerMethod): void {
  const keyOf = (one: BodyParameter | TextParameter): string | undefined => ('key' in one ? one.key : undefined);
  const reported = handler.parameters.filter(hasFields).filter(({ whenInvalid }) => whenInvalid);
  for (const strict of preconditions.parameters.filter(hasFields).filter(({ whenInvalid }) => !whenInvalid)) {
    if (reported.some((one) => one.source === strict.source && keyOf(one) === keyOf(strict)))
      report(unboundParameter.preemptsResult(strict.location, strict.name, handler.method));
  }
}
