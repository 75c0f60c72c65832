import { BindingError } from '../api/errors.js';
import type { Input } from '../values/input.js';
import { AS_VALUE } from '../values/text-formats.js';
import type { RequestExchange } from './exchange.js';

export { Input } from '../values/input.js';

// Each `from…` function, here and in sibling modules, returns a raw value and tells `input` which part of the request
// it is from.

export function fromPath(input: Input, exchange: RequestExchange, name: string): unknown {
  input.from('path', AS_VALUE);
  return exchange.pathVariable(name);
}

export function fromHeader(input: Input, { request: { headers } }: RequestExchange, name: string): unknown {
  input.from('header', AS_VALUE);
  return Object.hasOwn(headers, name) ? headers[name] : undefined;
}

export function fromMatrix(input: Input, { matrixVariables }: RequestExchange, name: string): unknown {
  input.from('matrix', AS_VALUE);
  const values = Object.values(matrixVariables).flatMap((matrix) =>
    Object.hasOwn(matrix, name) ? (matrix[name] ?? []) : [],
  );
  return values.length > 1 ? values : values[0];
}

/** Ends binding, with one error that lists every invalid value. */
export function check({ faults }: Input): void {
  if (faults.length > 0) throw new BindingError(faults);
}

/** Ends binding at once, for a value that is too malformed to be decoded. */
export function giveUp(input: Input, name: string | undefined, message: string): never {
  input.fault(name, message);
  throw new BindingError(input.faults);
}
