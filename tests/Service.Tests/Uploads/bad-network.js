// Uploads a file with tus-js-client through a relay that stands for a bad network: node bad-network.js FILE KEY API_PORT
// The relay cuts the connection a quarter of the way. Half-way it stalls, prints "stalled", and reads the port of the API to go on with.
// At the end this prints the upload's path, and the offsets that were acknowledged and resumed from, as JSON.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect, createServer } from "node:net";
import { Upload } from "tus-js-client";

const PIECE_BYTES = 1_000_000;

const [path, key, firstPort] = process.argv.slice(2);
const file = readFileSync(path);
let port = Number(firstPort);
let relayedBytes = 0;

const mishaps = [
  { afterBytes: 0.25 * file.length, happen: async () => {} },
  {
    afterBytes: 0.6 * file.length,
    async happen() {
      console.log("stalled");
      port = Number(await once(process.stdin, "data"));
    },
  },
];

const relay = createServer((client) => {
  const api = connect(port, "127.0.0.1");
  const cut = () => [client, api].forEach((socket) => socket.destroy());
  let isStalled = false;
  for (const socket of [client, api]) {
    socket.on("error", () => isStalled || cut());
  }

  api.pipe(client, { end: false });
  client.on("data", (bytes) => {
    if (isStalled) {
      return;
    }

    api.write(bytes);
    relayedBytes += bytes.length;
    if (relayedBytes > mishaps[0]?.afterBytes) {
      isStalled = true;
      mishaps.shift().happen().then(cut);
    }
  });
});
await once(relay.listen(0, "127.0.0.1"), "listening");

let acknowledged = 0;
const resumptions = [];
const upload = await new Promise((resolve, reject) => {
  const sending = new Upload(file, {
    endpoint: `http://127.0.0.1:${relay.address().port}/v1/uploads`,
    headers: { Authorization: `Bearer ${key}` },
    metadata: { filename: "street.jpg" },
    chunkSize: PIECE_BYTES,
    retryDelays: [0, 100, 500, 1000, 3000],
    onAfterResponse(request, response) {
      const offset = Number(response.getHeader("Upload-Offset") ?? acknowledged);
      if (request.getMethod() === "HEAD") {
        resumptions.push({ acknowledged, offset });
      }

      acknowledged = offset;
    },
    onSuccess: () => resolve(new URL(sending.url).pathname),
    onError: reject,
  });
  sending.start();
});

console.log(JSON.stringify({ upload, resumptions }));
process.exit();
