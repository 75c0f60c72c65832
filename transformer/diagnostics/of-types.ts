import { define } from './diagnostic.js';

export const opaqueType = define(
  {
    code: 'opaque-type',
    number: 990115,
    severity: 'warning',
    summary: "A library's class is read or written field by field, so its insides are the wire format.",
  },
  {
    input: (subject: string, type: string, use: string | undefined, fix: string) => [
      `${subject} has the type ${type}, a library's class that is not plain data. Its internal fields would be the format of the input.`,
      use && `reached from ${use}`,
      fix,
    ],
    result: (subject: string, type: string, use: string | undefined) => [
      `${subject} has the type ${type}, a library's object with no toJSON. Its internal fields would be sent, and not what it stands for.`,
      use && `reached from ${use}`,
      use
        ? 'Convert it to plain data first.'
        : `Convert it to plain data first. Or return it by itself, and add a bean that implements ResultHandler<${type}>.`,
    ],
  },
);
