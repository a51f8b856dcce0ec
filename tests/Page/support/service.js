import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** @param {string} path */
export const inRepository = (path) => fileURLToPath(new URL(`../../../${path}`, import.meta.url));

const OUR_SETTING = /^(ConnectionStrings|Deblur|Worker|Jobs|Auth|Cors|Webhooks|Limits|Logging|Kestrel)__|^(ASPNETCORE|OTEL)_/i;

const LEAN = { DOTNET_EnableDiagnostics: "0", Worker__Concurrency: "1", Deblur__WarmUp: "false" };

/** The built API as a process of its own, with its embedded database and worker. The developer's settings do not reach it. */
export async function startService(settings = {}) {
  const data = await mkdtemp(join(tmpdir(), "deblur-page-"));
  const inherited = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUR_SETTING.test(name)));
  const child = spawn("dotnet", [inRepository("src/Api/bin/Debug/net10.0/Deblur.Api.dll"), "--urls", "http://127.0.0.1:0"], {
    env: { ...inherited, ...LEAN, Deblur__DataDirectory: data, ...settings },
  });
  const exited = once(child, "exit");
  process.once("exit", () => child.kill("SIGKILL"));

  const url = await new Promise((resolve, reject) => {
    let log = "";
    for (const output of [child.stdout, child.stderr]) {
      output.on("data", (text) => {
        const listening = /Now listening on: ([^"\s]+)/.exec((log += text));
        if (listening) {
          resolve(listening[1]);
        }
      });
    }

    exited.then(() => reject(new Error(`The API did not start. Has it been built?\n${log}`)), reject);
  });

  /** @param {string} method @param {string} path @param {{ key?: string, body?: FormData, headers?: Record<string, string> }} [request] */
  async function call(method, path, { key, body, headers } = {}) {
    const response = await fetch(url + path, { method, body, headers: { ...headers, ...(key && { "X-Api-Key": key }) } });
    if (!response.ok) {
      throw new Error(`${method} ${path}: ${await response.text()}`);
    }

    return response.status === 204 ? undefined : response.json();
  }

  /** @param {string} [key] @returns {Promise<{ id: string }[]>} */
  const list = async (key) => (await call("GET", "/v1/jobs?limit=200", { key })).items;
  await eventually(async () => (await fetch(`${url}/health/ready`)).ok);
  return {
    url,
    call,
    list,

    /**
     * Makes a job behind the page's back.
     * @param {{ name: string, buffer: Buffer<ArrayBuffer> }} picture
     * @param {Record<string, string | File>} [options]
     * @param {{ key?: string, wait?: boolean }} [how]
     */
    submit({ name, buffer }, options = {}, { key, wait = true } = {}) {
      const body = new FormData();
      Object.entries({ ...options, image: new File([buffer], name) }).forEach(([field, value]) => body.append(field, value));
      return call("POST", "/v1/jobs", { key, body, headers: wait ? { Prefer: "wait=60" } : {} });
    },

    /** @param {string} [key] */
    async clear(key) {
      await Promise.all((await list(key)).map(({ id }) => call("DELETE", `/v1/jobs/${id}`, { key })));
    },

    async stop() {
      child.kill("SIGKILL");
      await exited;
      await rm(data, { recursive: true });
    },
  };
}

export const PATIENCE_MILLISECONDS = 120_000;

/** @param {() => unknown} condition */
export async function eventually(condition) {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  while (!(await condition())) {
    if (Date.now() > deadline) {
      throw new Error(`It never came true: ${condition}`);
    }

    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}
