/** A problem that the API answered with, or the lack of an answer. The message is fit to show. */
export class ApiError extends Error {
  /** @param {number} status 0 where there was no answer. @param {string} message @param {number} retrySeconds */
  constructor(status, message, retrySeconds = 0) {
    super(message);
    this.status = status;
    this.retrySeconds = retrySeconds;
  }

  static noAnswer() {
    return new ApiError(0, "The service cannot be reached.");
  }

  /** @param {number} status @param {string} body @param {string | null} retryAfter */
  static fromAnswer(status, body, retryAfter) {
    return new ApiError(status, detailIn(body) ?? `The service answered with HTTP status ${status}.`, Number(retryAfter) || 0);
  }

  /** Whether the same request may succeed later. */
  get isTemporary() {
    return [0, 429, 502, 503, 504].includes(this.status);
  }

  get needsKey() {
    return this.status === 401;
  }
}

/** @param {unknown} error @param {number} status */
export const hasStatus = (error, status) => error instanceof ApiError && error.status === status;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {string} body @returns {string | undefined} */
function detailIn(body) {
  try {
    return JSON.parse(body).detail;
  } catch {
    // A proxy in front of the API has error pages of its own.
    return undefined;
  }
}
