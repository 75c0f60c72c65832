export const percentEncoded = (text: string): string =>
  Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

/** Encodes what a URL cannot hold, and leaves its escapes as they are. */
export const locationOf = (url: string): string => url.replace(/[^!-~]+|["<>\\^`{|}]/g, percentEncoded);
