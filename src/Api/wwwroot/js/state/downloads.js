// Saves files on the user's device.

/** @import { Job } from "../api/types.js" */
/** @import { LinkOf } from "./links.js" */
import { getZipLink, withQuery } from "../api/client.js";
import { refresh } from "./jobs.js";

// More ids would not fit in the 8 KB that many proxies allow a request's first line.
const MOST_IN_A_ZIP = 200;

/** A failed download cannot be noticed, so the link is renewed first. @param {Job} job @param {LinkOf} linkOf @param {string} label */
export const download = async (job, linkOf, label) => save(withQuery(linkOf(await refresh(job.id)), { label }));

/** Each ZIP is named by the local time, and by its number if there are several. @param {Job[]} jobs */
export async function downloadZip(jobs) {
  const parts = Math.ceil(jobs.length / MOST_IN_A_ZIP);

  // Sweden writes the year first, so that the names sort by time.
  const time = new Date().toLocaleString("sv").replace(" ", "_").replaceAll(":", "-");
  for (let part = 1; part <= parts; part++) {
    const link = await getZipLink(jobs.slice((part - 1) * MOST_IN_A_ZIP, part * MOST_IN_A_ZIP).map((job) => job.id));
    save(withQuery(link, { folders: "true", label: parts > 1 ? `${time}.${part}-of-${parts}` : time }));
  }
}

/** The file gets the name that the API offers. @param {string} href */
const save = (href) => Object.assign(document.createElement("a"), { href, download: "" }).click();
