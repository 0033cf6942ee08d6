import { once } from "node:events";
import { StdioServerTransport } from "@modelcontextprotocol/sdk/server/stdio.js";
import { Caller, LOCAL_CALLER } from "../accounts/caller.ts";
import { Runner } from "../operations/runner.ts";
import { mcpServer } from "../server/extending/mcp.ts";
import { formRoutes } from "../server/forms/routes.ts";
import { openPublicApp } from "../server/public-app.ts";

/** Standard output belongs to the protocol, so the log and the site's own `console.log` go to standard error. */
export async function serveMcp({ root, user }: { root: string; user?: string }): Promise<void> {
  globalThis.console = new console.Console(process.stderr);
  const opened = await openPublicApp(root, { log: { stream: process.stderr } });
  const { app, live, shared, responder } = opened;
  formRoutes(opened);
  const runner = new Runner(live, shared, app.log);
  const callerNow = (): Caller => {
    if (user === undefined) return LOCAL_CALLER;
    const { users } = runner.accounts;
    const account = users.get(user);
    if (!account || account.disabled) throw new Error(`There is no user "${user}" who may sign in.`);
    return new Caller(user, users.role(account.role) ?? { permissions: [] });
  };
  try {
    callerNow();
    const server = mcpServer({ app, runner }, async () => ({
      site: await responder.site(),
      call: { caller: callerNow() },
    }));
    await server.connect(new StdioServerTransport());
    await once(process.stdin, "end");
    await runner.settle();
  } finally {
    await app.close();
  }
}
