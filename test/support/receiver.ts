import { once } from "node:events";
import http from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** An HTTP server on a free loopback port for as long as the test lasts. Gives its port. */
export async function listen(handler) {
  const server = http.createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  return server.address().port;
}

/** Takes webhooks. `answer` can be replaced, to fail or to keep silent. */
export async function receiver() {
  const self = { calls: [], answer: (response) => response.end() };
  const port = await listen(async (request, response) => {
    const body = await text(request);
    self.calls.push({ path: request.url, headers: request.headers, body, ...JSON.parse(body) });
    self.answer(response);
  });
  const url = `http://127.0.0.1:${port}/hook`;
  return Object.assign(self, {
    url,
    /** `"page.created /a by editor"`, for each call since the last time. */
    heard: () =>
      self.calls.map(
        ({ event, data, user }) => `${event} ${data.route ?? data.path ?? data.form ?? data.id} by ${user}`,
      ),
    config: (more = "", allowed = "127.0.0.1") => ({
      "config/system.yaml": `admin:\n  private_webhook_hosts: [${allowed}]\n  webhooks:\n    - {name: test, url: "${url}", secret: hush, ${more}}\n`,
    }),
  });
}
