// Every diagnostic that a build can give. A number, once released, keeps its meaning.
export * from './of-annotations.js';
export * from './of-constraints.js';
export * from './of-container.js';
export * from './of-idle.js';
export * from './of-libraries.js';
export * from './of-lifetimes.js';
export * from './of-prewire.js';
export * from './of-source.js';
export * from './of-types.js';
export * from './of-web.js';
