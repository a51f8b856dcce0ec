/** Codes that come with 429, but last for hours or until the user deletes something. */
export const QUOTAS = ["storage_quota", "daily_quota"];

/** A problem that the API answered with, or the lack of an answer. The message is fit to show. */
export class ApiError extends Error {
  /** @param {number} status 0 where there was no answer. @param {string} message @param {number} retrySeconds @param {string} code */
  constructor(status, message, retrySeconds = 0, code = "") {
    super(message);
    this.status = status;
    this.retrySeconds = retrySeconds;
    this.code = code;
  }

  static noAnswer() {
    return new ApiError(0, "The service cannot be reached.");
  }

  /** @param {number} status @param {string} body @param {string | null} retryAfter */
  static fromAnswer(status, body, retryAfter) {
    const { detail = `The service answered with HTTP status ${status}.`, code } = problemIn(body);
    return new ApiError(status, detail, Number(retryAfter) || 0, code);
  }

  /** Whether the same request may succeed soon. */
  get isTemporary() {
    return [0, 429, 502, 503, 504].includes(this.status) && !QUOTAS.includes(this.code);
  }

  get needsKey() {
    return this.status === 401;
  }
}

/** @param {unknown} error @param {number} status */
export const hasStatus = (error, status) => error instanceof ApiError && error.status === status;

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/** @param {unknown} error */
export const codeOf = (error) => (error instanceof ApiError ? error.code : "");

/** @param {string} body @returns {{ detail?: string, code?: string }} */
function problemIn(body) {
  try {
    return JSON.parse(body) ?? {};
  } catch {
    // A proxy in front of the API has error pages of its own.
    return {};
  }
}
