/** The transaction was rolled back although its method asked for a commit. `cause` is the error that doomed it, if any. */
export class UnexpectedRollbackError extends Error {
  override readonly name = 'UnexpectedRollbackError';
}

/** The caller's transaction, or the lack of one, does not allow this call or this query. */
export class IllegalTransactionStateError extends Error {
  override readonly name = 'IllegalTransactionStateError';
}
