import { define } from './diagnostic.js';

export const internalError = define(
  {
    code: 'internal-error',
    number: 990210,
    severity: 'error',
    summary: 'Prewire itself has failed. The diagnostic points to the code that it was processing.',
  },
  {
    thrown: (cause: string, isPlaced: boolean) => [
      `Prewire has failed${isPlaced ? ' while working on this code' : ''}. This is a bug in Prewire, not in the project.`,
      cause,
      `Please report it${isPlaced ? ' with these lines. Until it is fixed, write them in a simpler way' : ''}.`,
    ],
  },
);
