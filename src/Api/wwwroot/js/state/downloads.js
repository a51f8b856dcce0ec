// Saves files on the user's device.

/** @import { Job } from "../api/types.js" */
/** @import { LinkOf } from "./links.js" */
import { getZipLink } from "../api/client.js";
import { refresh } from "./jobs.js";

// More ids would not fit in a request's first line.
const MOST_IN_A_ZIP = 200;

/** A failed download cannot be noticed, so the link is renewed first. @param {Job} job @param {LinkOf} linkOf */
export const download = async (job, linkOf) => save(linkOf(await refresh(job.id)));

/** @param {Job[]} jobs */
export async function downloadZip(jobs) {
  for (let start = 0; start < jobs.length; start += MOST_IN_A_ZIP) {
    save(await getZipLink(jobs.slice(start, start + MOST_IN_A_ZIP).map((job) => job.id)));
  }
}

/** The file gets the name that the API offers. @param {string} href */
const save = (href) => Object.assign(document.createElement("a"), { href, download: "" }).click();
