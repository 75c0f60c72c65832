import type { Field, Shape } from '../../model/shape.js';

// The bodies that the runtime sends for errors, as shapes, so that they are named and shared like a user's types.

const TEXT: Shape = { kind: 'string' };

const field = (name: string, shape: Shape, description: string, optional = false): Field => ({
  name,
  shape,
  optional,
  apiDoc: { description },
});

const object = (name: string, description: string, fields: readonly Field[]): Shape => ({
  kind: 'object',
  definition: {
    name,
    origin: 'prewire',
    apiDoc: { description },
    fields,
    rest: undefined,
    isMap: false,
    class: undefined,
  },
});

const DETAILS = [
  field('type', TEXT, 'A URI for the kind of problem.'),
  field('title', TEXT, 'The name of the status.', true),
  field('status', { kind: 'integer', rules: { minimum: 400, maximum: 599 } }, 'The HTTP status.'),
  field('detail', TEXT, 'What went wrong.', true),
];

const FAULT = object('BindingFault', 'One thing wrong with the input.', [
  field('in', { kind: 'enum', values: ['path', 'query', 'header', 'cookie', 'matrix', 'body'] }, 'Where it is.'),
  field('path', TEXT, 'The way to the value, such as owner.phones[0]. It is empty for the body as a whole.'),
  field('message', TEXT, 'What is wrong.'),
]);

export const PROBLEM = object('ProblemDetails', 'An error, as RFC 9457 describes it.', DETAILS);

export const BINDING_PROBLEM = object('BindingProblem', 'An error in the input, as RFC 9457 describes it.', [
  ...DETAILS,
  field('errors', { kind: 'array', item: FAULT }, 'The faults, if the request could be read far enough.', true),
]);
