import type { Annotation } from 'prewire';

export declare const Audited: Annotation;
