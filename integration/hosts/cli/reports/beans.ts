import { UsageError } from '../../build/usage-error.js';
import type { CommandLine, ExitCode } from '../command.js';
import { inspect } from './inspection.js';
import { present } from './output.js';
import { beansText, beanDetailsText } from './text/beans.js';

export async function run(call: CommandLine): Promise<ExitCode> {
  const [name] = call.positionals;
  const onlyUnused = call.flag('unused');
  if (name !== undefined && onlyUnused) throw new UsageError('Give a name or --unused, and not both.');

  const inspection = await inspect(call);
  if (name !== undefined) {
    return present(
      call,
      inspection,
      (report) => ({ beans: report.explainBeans(name) }),
      ({ beans }) => call.terminal.report(beans.map(beanDetailsText).join('\n\n')),
    );
  }
  return present(
    call,
    inspection,
    (report) => ({ beans: report.beans().filter(({ unused }) => unused || !onlyUnused) }),
    ({ beans }) => call.terminal.report(onlyUnused && beans.length === 0 ? 'No bean is unused.' : beansText(beans)),
  );
}
