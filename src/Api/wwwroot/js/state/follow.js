// Keeps unfinished jobs up to date. A browser opens only six connections to a host, for all its tabs together, so a stream for
// each job would starve everything else. The job on show gets the one stream, and the rest are polled together.

/** @import { Job } from "../api/types.js" */
import { listJobs } from "../api/client.js";
import { hasStatus } from "../api/error.js";
import { patiently } from "../api/patience.js";
import { refresh, relist } from "./jobs.js";
import { onNoteElsewhere } from "./notes.js";
import { currentRoute } from "./route.js";
import { isActive, jobs, onChange, putJob } from "./store.js";
import { resumeUploads } from "./uploads.js";

const POLL_MILLISECONDS = 1000;

/** @type {{ id: string, source: EventSource } | undefined} */
let stream;
let streamBroke = false;

/** Whether another tab may have made or deleted jobs. */
let isBehind = false;

/** @param {(error: unknown) => void} report */
export async function followJobs(report) {
  onChange(chooseStream);
  onNoteElsewhere(() => (isBehind = true));
  document.addEventListener("visibilitychange", () => {
    chooseStream();
    if (!document.hidden) {
      isBehind = true;
      void resumeUploads();
    }
  });
  for (;;) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
    if (!document.hidden && isBehind) {
      isBehind = false;
      await relist().catch(report);
    }

    if (!document.hidden && polledJobs().length > 0) {
      await patiently(poll).catch(report);
      streamBroke = false;
      chooseStream();
    }
  }
}

const polledJobs = () => [...jobs.values()].filter((job) => isActive(job) && job.id !== stream?.id);

function chooseStream() {
  const { page, ids } = currentRoute();
  const shown = page === "job" ? jobs.get(ids[0] ?? "") : undefined;
  const wanted = shown && isActive(shown) && !document.hidden && !streamBroke ? shown : undefined;
  if (stream?.id !== wanted?.id) {
    stream?.source.close();
    stream = wanted && { id: wanted.id, source: openStream(wanted) };
  }
}

/** @param {Job} job */
function openStream(job) {
  const source = new EventSource(job.links.events);
  source.onmessage = (event) => putJob(JSON.parse(event.data));

  // It would reconnect unaided, but with a link that may have expired. A poll brings a new link, or finds out what is wrong.
  source.onerror = () => {
    streamBroke = true;
    chooseStream();
  };
  return source;
}

async function poll() {
  const unfinished = new Map([...(await listAll("queued")), ...(await listAll("running"))].map((job) => [job.id, job]));
  for (const { id } of polledJobs()) {
    const latest = unfinished.get(id);
    if (latest) {
      putJob(latest);
    } else {
      await refresh(id).catch((error) => hasStatus(error, 404) || Promise.reject(error));
    }
  }
}

/** @param {Job["status"]} status */
async function listAll(status) {
  const query = { status, limit: "200" };
  let page = await listJobs(query);
  const found = page.items;
  while (page.next) {
    page = await listJobs({ ...query, cursor: page.next });
    found.push(...page.items);
  }

  return found;
}
