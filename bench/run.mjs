// npm run bench -- [suite ...] [--rounds n] [--controllers n]
import { relative } from 'node:path';
import { install } from './install.mjs';
import { readOptions } from './options.mjs';
import { describeEnvironment } from './report/environment.mjs';
import { resultsFile, saveFigures } from './report/results.mjs';
import { summarize } from './report/statistics.mjs';
import { formatFigure } from './report/table.mjs';
import * as aspects from './suites/aspects.mjs';
import * as body from './suites/body.mjs';
import * as build from './suites/build.mjs';
import * as bundle from './suites/bundle.mjs';
import * as command from './suites/command.mjs';
import * as errors from './suites/errors.mjs';
import * as features from './suites/features.mjs';
import * as growth from './suites/growth.mjs';
import * as hostile from './suites/hostile.mjs';
import * as instructions from './suites/instructions.mjs';
import * as lookup from './suites/lookup.mjs';
import * as rebuild from './suites/rebuild.mjs';
import * as requestScope from './suites/request-scope.mjs';
import * as requests from './suites/requests.mjs';
import * as scale from './suites/scale.mjs';
import * as security from './suites/security.mjs';
import * as soak from './suites/soak.mjs';
import * as start from './suites/start.mjs';
import * as transactionSoak from './suites/transaction-soak.mjs';
import * as transactions from './suites/transactions.mjs';

/** A suite exports `defaultRounds`, and a `run({ controllers, rounds })` that yields figures as it measures them. */
const suites = {
  start,
  bundle,
  build,
  command,
  rebuild,
  errors,
  requests,
  features,
  instructions,
  aspects,
  transactions,
  'request-scope': requestScope,
  security,
  body,
  hostile,
  lookup,
  scale,
  growth,
  soak,
  'transaction-soak': transactionSoak,
};

const { selected, controllers, rounds } = readOptions(Object.keys(suites));
install();

const environment = describeEnvironment();
console.log(Object.values(environment).join(', '));
console.log('Medians, with the lowest and highest of the rounds in brackets. Lower is better.');

for (const name of selected) {
  const suite = suites[name];
  const figures = [];
  for await (const measured of suite.run({ controllers, rounds: rounds ?? suite.defaultRounds })) {
    const figure = { suite: name, ...summarize(measured) };
    console.log(`\n${formatFigure(figure)}`);
    figures.push(figure);
    // Written as we go, so a suite that fails loses none of the figures before it.
    saveFigures({ environment, controllers }, name, figures);
  }
}
console.log(`\nEvery sample is in ${relative(process.cwd(), resultsFile)}.`);
