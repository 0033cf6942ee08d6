import { Server } from "@modelcontextprotocol/sdk/server/index.js";
import { WebStandardStreamableHTTPServerTransport } from "@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js";
import {
  CallToolRequestSchema,
  type CallToolResult,
  ErrorCode,
  ListToolsRequestSchema,
  McpError,
} from "@modelcontextprotocol/sdk/types.js";
import type { FastifyReply, FastifyRequest } from "fastify";
import { admit, type Call } from "../../operations/runner.ts";
import { logError } from "../../site/problem-log.ts";
import type { Site } from "../../site/site.ts";
import { LIMITS } from "../../storage/limits.ts";
import { packageFacts } from "../../storage/paths.ts";
import { Refusal } from "../../storage/refusal.ts";
import { type Data, isData } from "../../storage/values.ts";
import { addressOf } from "../address.ts";
import { callerOf } from "../management/credentials.ts";
import type { Host } from "./local-client.ts";
import { toolsFor } from "./tools.ts";
import { toWebRequest } from "./web-request.ts";

const INSTRUCTIONS =
  "These tools edit a website whose pages are Markdown files. Read a page first, and send its version with a change. A new page is a draft until it is published. dune_outline_read lists the templates and their fields.";

function resultOf(data: Data, isError: boolean): CallToolResult {
  const text = JSON.stringify(data);
  return { content: [{ type: "text", text }], structuredContent: JSON.parse(text), isError };
}

/** `current` is asked for each request, so that a changed site or role counts at once. */
export function mcpServer(host: Host, current: () => Promise<{ site: Site; call: Call }>): Server {
  const server = new Server(
    { name: "dune", version: packageFacts().version },
    { capabilities: { tools: {} }, instructions: INSTRUCTIONS },
  );
  server.setRequestHandler(ListToolsRequestSchema, async () => {
    const { site, call } = await current();
    return {
      tools: (await toolsFor(host, site, call.caller)).map(({ run: _run, permission: _permission, ...tool }) => tool),
    };
  });
  server.setRequestHandler(CallToolRequestSchema, async ({ params: { name, arguments: args = {} } }) => {
    const { site, call } = await current();
    const tool = (await toolsFor(host, site, call.caller)).find((each) => each.name === name);
    if (!tool) throw new McpError(ErrorCode.InvalidParams, `There is no tool ${name} that you may use`);
    try {
      const result = await tool.run(args, host, site, call);
      return resultOf(isData(result) ? result : result === undefined ? { done: true } : { result }, false);
    } catch (error) {
      if (!(error instanceof Refusal)) logError(host.app.log, error);
      const { message, code, details } = error instanceof Refusal ? error : new Refusal(500, "Internal server error");
      return resultOf({ error: message, code, details }, true);
    }
  });
  return server;
}

/** Stateless: each request gets a server of its own, and plain JSON for an answer. */
export async function answerMcp(
  host: Host,
  site: Site,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const caller = await callerOf(request, site, host.runner.accounts);
  admit({ permission: "signed-in" }, caller);
  if (request.method !== "POST") {
    reply.header("allow", "POST");
    throw new Refusal(405, "Method not allowed");
  }
  const asked = await toWebRequest(request, site, 2 * LIMITS.pageBytes);
  // The transport wants a client to accept a stream, though it will never get one.
  asked.headers.set("accept", "application/json, text/event-stream");
  const server = mcpServer(host, async () => ({ site, call: { caller, address: addressOf(request, site) } }));
  const transport = new WebStandardStreamableHTTPServerTransport({ enableJsonResponse: true });
  await server.connect(transport);
  return reply.send(await transport.handleRequest(asked).finally(() => server.close()));
}
