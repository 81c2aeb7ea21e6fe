// What the server takes from one client.

/** Firebase's own limit for a write from an SDK. It holds for REST and for rules too. */
export const MAX_REQUEST_BYTES = 16 * 1024 * 1024;

/** Room for what surrounds the value in a message. */
export const MAX_MESSAGE_BYTES = MAX_REQUEST_BYTES + 4096;

/** A client that leaves this much unread is disconnected. */
export const MAX_UNREAD_BYTES = 256 * 1024 * 1024;

export const TOO_BIG = 'The request is larger than 16 MB.';
