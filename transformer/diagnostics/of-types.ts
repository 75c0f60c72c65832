import { define } from './diagnostic.js';

export const opaqueType = define(
  {
    code: 'opaque-type',
    number: 990115,
    severity: 'warning',
    summary:
      "A library's class is deserialized or serialized field by field, so its internal fields become the wire format.",
  },
  {
    input: (subject: string, type: string, use: string | undefined, fix: string) => [
      `${subject} has the type ${type}, a library's class that is not plain data. Clients would have to send its internal fields.`,
      use && `reached from ${use}`,
      fix,
    ],
    result: (subject: string, type: string, use: string | undefined) => [
      `${subject} has the type ${type}, a library's object with no toJSON. Its internal fields would be serialized instead of its value.`,
      use && `reached from ${use}`,
      use
        ? 'Convert it to plain data first.'
        : `Convert it to plain data first. Or return it by itself, and add a bean that implements ResultHandler<${type}>.`,
    ],
    returnedError: (method: string, type: string) => [
      `${method} returns ${type} instead of throwing it, so it does not set the status. Its fields would be sent as an ordinary result.`,
      'Throw it, or return a ResponseEntity with that status.',
    ],
    eventOutsideStream: (method: string) => [
      `${method} returns a ServerSentEvent outside a stream, so its fields would be sent as JSON.`,
      "Make the method an async generator, and 'yield' the event.",
    ],
  },
);
