/** @param {number[]} values @param {number} share From 0 to 1. */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.round(share * (values.length - 1))] ?? 0;
