import {
  MethodNotAllowedError,
  NotAcceptableError,
  UnsatisfiedParamsError,
  UnsupportedMediaTypeError,
  type HttpError,
} from '../api/errors.js';
import type { Mapping } from './mapping.js';
import { consumedBy, methodFit, paramsHold, producedBy } from './match.js';
import type { RequestInfo } from './request-info.js';

const EVERY_METHOD = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

const distinct = (values: readonly string[]): string[] => [...new Set(values)];

const offered = (mappings: readonly Mapping[], key: 'consumes' | 'produces'): string[] =>
  distinct(mappings.flatMap(({ definition }) => definition[key] ?? []).filter((text) => !text.startsWith('!')));

/**
 * The error for a request that none of the mappings for its path matches. It comes from the first condition, in
 * Spring's order, that eliminates all of them. `undefined` means a plain 404.
 */
export function explainNoMatch(candidates: readonly Mapping[], requestInfo: RequestInfo): HttpError | undefined {
  if (candidates.length === 0) return undefined;

  const byMethod = candidates.filter((mapping) => methodFit(mapping, requestInfo) > 0);
  if (byMethod.length === 0) {
    return new MethodNotAllowedError(requestInfo.method, distinct(candidates.flatMap(({ methods }) => methods)));
  }
  const byConsumes = byMethod.filter((mapping) => consumedBy(mapping, requestInfo));
  if (byConsumes.length === 0) {
    return new UnsupportedMediaTypeError(requestInfo.header('content-type'), offered(byMethod, 'consumes'));
  }
  const byProduces = byConsumes.filter((mapping) => producedBy(mapping, requestInfo));
  if (byProduces.length === 0) return new NotAcceptableError(offered(byConsumes, 'produces'));

  if (byProduces.some((mapping) => paramsHold(mapping, requestInfo))) return undefined;
  return new UnsatisfiedParamsError(byProduces.map(({ definition }) => definition.params ?? []));
}

/**
 * The `Allow` header of the automatic OPTIONS response that replaces `error`, if there is one. A preflight for a method
 * that is not mapped counts as an ordinary OPTIONS request here; CORS rejects it afterwards.
 */
export function allowedForOptions(error: HttpError | undefined, requestInfo: RequestInfo): string | undefined {
  if (!(error instanceof MethodNotAllowedError)) return undefined;
  if (requestInfo.method !== 'OPTIONS' && !requestInfo.isPreflight) return undefined;
  const declared = error.allowed.length > 0 ? error.allowed : EVERY_METHOD;
  const methods = declared.flatMap((method) => (method === 'GET' ? [method, 'HEAD'] : method));
  return distinct([...methods, 'OPTIONS']).join(', ');
}
