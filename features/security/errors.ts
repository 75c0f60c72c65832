import { HttpError, type HttpErrorOptions } from 'prewire';

/** A 401 must have a challenge, also where a handler throws one by itself. */
export const DEFAULT_CHALLENGE: HttpError['headers'] = Object.freeze({ 'www-authenticate': 'Bearer' });

/** 401: the call needs a principal, and there is none. */
export class UnauthenticatedError extends HttpError {
  constructor(detail = 'This needs valid credentials.', options?: HttpErrorOptions) {
    super(401, detail, { headers: DEFAULT_CHALLENGE, ...options });
  }
}

/** 403: there is a principal, but it may not make this call. */
export class AccessDeniedError extends HttpError {
  constructor(detail = 'You are not allowed to do this.', options?: ErrorOptions) {
    super(403, detail, options);
  }
}

/** 503: an authenticator cannot tell whether the credentials are good. It is the response unless another accepts them. */
export class UndecidedError extends HttpError {
  constructor(retryInMilliseconds: number, cause: Error) {
    const headers = { 'retry-after': String(Math.ceil(retryInMilliseconds / 1000)) };
    super(503, 'The credentials cannot be checked at the moment.', { headers, cause });
  }
}
