import { define } from './diagnostic.js';

export const internalError = define(
  {
    code: 'internal-error',
    number: 990210,
    severity: 'error',
    summary: 'Prewire itself has failed. The message stands at the code that it was working on.',
  },
  {
    thrown: (cause: string, isPlaced: boolean) => [
      `Prewire has failed${isPlaced ? ' while working on this code' : ''}. The fault is Prewire's, and not the project's.`,
      cause,
      `Please report it${isPlaced ? ' with these lines. Until it is fixed, write them in a simpler way' : ''}.`,
    ],
  },
);
