// The ceiling: a Fastify route that sends a file's bytes from memory. Arguments: the file, its type, the port.
import fs from "node:fs";
import Fastify from "fastify";

const [file, type, port] = process.argv.slice(2);
const bytes = fs.readFileSync(file);
const app = Fastify();
app.get("/", (_request, reply) => void reply.type(type).send(bytes));
await app.listen({ port: Number(port), host: "127.0.0.1" });
