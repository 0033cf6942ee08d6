export { createServer, type ServerOptions } from "./server/create-server.ts";
