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
 * @property {boolean} hasPreview Whether the original's preview exists.
 * @property {"deblurred" | "alreadySharp" | "uncertain" | null} outcome
 * @property {number | null} confidence The chance that restoring makes the picture visibly better, and nowhere plainly worse.
 * @property {{ width: number, height: number, kind: string } | null} kernel
 * @property {{ kind: "uniform" | "camera" | "local" | "layers" } | null} field
 * @property {Record<string, unknown>} options What the request set.
 * @property {{ seconds: number } | null} metrics
 * @property {Check | null} check
 * @property {Notice[]} notices
 * @property {{ code: string, detail: string } | null} error
 * @property {Record<"self" | "events" | "result" | "original" | "kernel" | "field", string>} links
 */

/**
 * @typedef {object} Check
 * @property {"sharp" | "partlyBlurred" | "blurred" | "featureless"} verdict
 * @property {number} blurred The chance that nothing is sharp.
 * @property {"motion" | "shake" | "defocus" | null} kind
 * @property {number} size The blur's longest extent, in pixels.
 * @property {number} share The blurred share of what has detail.
 */

/** @typedef {{ code: string, message: string, try: string[] }} Notice */

/**
 * @typedef {object} BlurSizes A grid over the picture.
 * @property {number} width
 * @property {number} height
 * @property {number[][]} sizes In pixels; 0 where it is sharp.
 * @property {number[][]} detail From 0 to 1: the chance that there is anything to see.
 */

/** @typedef {{ width: number, height: number, weights: number[][] }} Kernel */

/** @typedef {{ items: Job[], next: string | null }} JobPage */

/** @typedef {{ name: string, description: string, default: number, min: number, max: number, wholeNumber: boolean }} Parameter */

/** @typedef {{ name: string, suits: string, maxKernelSize: number, parameters: Parameter[] }} Method */

/** @typedef {Record<string, string | File | undefined>} Options The form fields of a new job. */

export {};
