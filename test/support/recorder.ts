/** The source of a bean `recorder`: a TransactionManager that only notes what it is asked to do, in its `log`. */
export const RECORDER_BEAN = `
  import { TransactionContext, Transactional, TransactionSynchronizations, TransactionTemplate } from 'prewire/transactions';
  import type { Transaction, TransactionManager } from 'prewire/transactions';
  @Component export class Recorder implements TransactionManager {
    readonly context = new TransactionContext();
    readonly log: string[] = [];
    /** Awaited once a commit has taken effect. */
    afterCommit = (): unknown => undefined;
    async begin() { return this.#open('begin', 'commit', 'rollback'); }
    #open(begin: string, commit: string, rollback: string): Transaction {
      this.log.push(begin);
      return {
        commit: async () => { this.log.push(commit); await this.afterCommit(); },
        rollback: async () => this.log.push(rollback),
        savepoint: async () => this.#open('savepoint', 'release', 'rollback to'),
      };
    }
  }
  @Service export class Transactions {
    constructor(readonly template: TransactionTemplate, readonly synchronizations: TransactionSynchronizations) {}
  }`;

/** Starts a project that has `RECORDER_BEAN`. `lines` is what its logger writes. */
export async function startRecorded(project, config = {}) {
  const lines = [];
  const app = await project.start({ config, logger: { stream: { write: (line) => lines.push(JSON.parse(line)) } } });
  const { template } = app.get('transactions');
  const recorder = app.get('recorder');
  return {
    app,
    lines,
    recorder,
    log: recorder.log,
    transaction: (block, propagation) => template.execute(block, { propagation }),
  };
}
