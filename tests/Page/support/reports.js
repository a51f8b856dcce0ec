// For a verdict that no small picture gets for certain: the job is real, and the page reads an amended report of it.

export const notice = (code, ...worthTrying) => ({ code, message: `The service's words for ${code}.`, try: worthTrying });

/** Amends each job that has succeeded by its id, or else with `others`: alone, in a list, and in its stream of events. */
export async function amendJobs(page, byId, others) {
  const amend = (job) => (job.status === "succeeded" ? { ...job, ...(byId[job.id] ?? others) } : job);
  const amendJson = (text) => {
    const answer = JSON.parse(text);
    return JSON.stringify(answer.items ? { ...answer, items: answer.items.map(amend) } : amend(answer));
  };
  const amendEvents = (text) => text.replace(/^data: ?(.+)$/gm, (_, json) => `data: ${amendJson(json)}`);

  await page.route(/\/v1\/jobs(\?|\/[^/]+$|\/[^/]+\/events)/, async (route) => {
    // The page may have closed meanwhile.
    const response = await route.fetch().catch(() => undefined);
    const text = await response?.text().catch(() => undefined);
    if (text) {
      await route.fulfill({ response, body: route.request().url().includes("/events") ? amendEvents(text) : amendJson(text) });
    }
  });
}
