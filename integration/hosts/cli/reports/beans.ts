import { UsageError } from '../../build/usage-error.js';
import type { Call, ExitCode } from '../command.js';
import { listBeans } from './data/beans.js';
import { explainBeans } from './data/making.js';
import { inspect } from './inspection.js';
import { present } from './output.js';
import { beansText, makingText } from './text/beans.js';

export function run(call: Call): ExitCode {
  const [name] = call.positionals;
  const onlyUnused = call.flag('unused');
  if (name !== undefined && onlyUnused) throw new UsageError('Give a name or --unused, and not both.');

  const inspection = inspect(call);
  if (name !== undefined) {
    return present(
      call,
      inspection,
      (subject) => ({ beans: explainBeans(subject, name) }),
      ({ beans }) => call.terminal.report(beans.map(makingText).join('\n\n')),
    );
  }
  return present(
    call,
    inspection,
    (subject) => ({ beans: listBeans(subject).filter(({ unused }) => unused || !onlyUnused) }),
    ({ beans }) => call.terminal.report(onlyUnused && beans.length === 0 ? 'No bean is unused.' : beansText(beans)),
  );
}
