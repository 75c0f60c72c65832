import type { BindingFault } from './errors.js';

/**
 * What is wrong with the parameter before it, and what was submitted for that. A handler that takes one is called in
 * place of the 400, with `undefined` for the invalid parameter. A field is named by its path: `owner.phones[0]`.
 */
export class BindingResult {
  readonly #submitted: unknown;
  readonly #errors: BindingFault[];
  readonly #source: BindingFault['in'];

  /** Make one yourself for a form that is shown for the first time, with its initial values, or in a unit test. */
  constructor(submitted: unknown = {}, errors: readonly BindingFault[] = [], source: BindingFault['in'] = 'body') {
    this.#submitted = submitted;
    this.#errors = [...errors];
    this.#source = source;
  }

  /** Every fault, those of `rejectValue` last. */
  get errors(): readonly BindingFault[] {
    return this.#errors;
  }

  /** Whether there is any fault. */
  hasErrors(): boolean {
    return this.#errors.length > 0;
  }

  /** The faults of a field and of all within it. Those of the form as a whole have the path `''`. */
  getFieldErrors(field: string): BindingFault[] {
    return this.#errors.filter(({ path }) => path.startsWith(field) && /^(?:$|[.[])/.test(path.slice(field.length)));
  }

  /** The text that was submitted for a field, or `''`. It is not validated, so escape it wherever it is shown. */
  getFieldValue(field: string): string {
    return this.getFieldValues(field)[0] ?? '';
  }

  /** The same for a field that is sent several times, such as a group of checkboxes. */
  getFieldValues(field: string): string[] {
    const value = valueAt(this.#submitted, field);
    return (Array.isArray(value) ? (value as unknown[]) : [value])
      .filter((one) => ['string', 'number', 'bigint', 'boolean'].includes(typeof one))
      .map(String);
  }

  /** Adds a fault that the handler has found itself, such as a name that is taken. */
  rejectValue(field: string, message: string): void {
    this.#errors.push({ in: this.#source, path: field, kind: 'invalid', message });
  }
}

/** Follows a path as faults spell it, in which a list's items are numbered without gaps and a key may have dots. */
function valueAt(holder: unknown, path: string): unknown {
  if (path === '') return holder;
  if (typeof holder !== 'object' || holder === null) return path === '[0]' ? holder : undefined;
  const [step, index] = /^\[(\d+)\]\.?/.exec(path) ?? [];
  if (step) return valueAt(Object.values(holder)[Number(index)], path.slice(step.length));
  const key = [...path.matchAll(/[.[]|$/g)]
    .map((end) => path.slice(0, end.index))
    .findLast((name) => name !== '' && Object.hasOwn(holder, name));
  if (key === undefined) return undefined;
  return valueAt(Reflect.get(holder, key), path.slice(key.length).replace(/^\./, ''));
}
