import { Forgotten } from './app.js';

// A test's use is none of the application's.
new Forgotten().preHandle();
