import { HttpError } from 'prewire';

/** 401: the call needs a principal, and there is none. */
export class UnauthenticatedError extends HttpError {
  constructor(detail = 'This needs valid credentials.', options?: ErrorOptions) {
    super(401, detail, options);
  }
}

/** 403: there is a principal, but it may not make this call. */
export class AccessDeniedError extends HttpError {
  constructor(detail = 'You are not allowed to do this.', options?: ErrorOptions) {
    super(403, detail, options);
  }
}
