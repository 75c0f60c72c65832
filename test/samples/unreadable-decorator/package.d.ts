import type { compose } from 'prewire';

export declare const UseCase: ReturnType<typeof compose>;
