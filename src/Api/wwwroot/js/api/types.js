// The parts of the API's answers that the page reads. /swagger describes them all.

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {"queued" | "running" | "succeeded" | "failed" | "cancelled"} status
 * @property {string} method
 * @property {number} progress From 0 to 1.
 * @property {string} stage
 * @property {string} createdAt
 * @property {string} expiresAt
 * @property {{ name: string, width: number, height: number, format: string }} image
 * @property {"deblurred" | "alreadySharp" | "uncertain" | null} outcome
 * @property {number | null} confidence
 * @property {{ width: number, height: number, kind: string } | null} kernel
 * @property {{ kind: "uniform" | "camera" | "local" } | null} field
 * @property {Record<string, unknown>} options What the request set.
 * @property {{ seconds: number } | null} metrics
 * @property {string[]} warnings
 * @property {{ code: string, detail: string } | null} error
 * @property {Record<"self" | "events" | "result" | "original" | "kernel" | "field", string>} links
 */

/** @typedef {{ width: number, height: number, weights: number[][] }} Kernel */

/** @typedef {{ items: Job[], next: string | null }} JobPage */

/** @typedef {{ name: string, description: string, default: number, min: number, max: number, wholeNumber: boolean }} Parameter */

/** @typedef {{ name: string, suits: string, maxKernelSize: number, parameters: Parameter[] }} Method */

/** @typedef {Record<string, string | File | undefined>} Options The form fields of a new job, besides its image. */

export {};
