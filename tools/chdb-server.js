// Answers ClickHouse's HTTP interface on loopback with chdb, which embeds a current ClickHouse. tools/clickhouse runs it.
//   node chdb-server.js PORT DATA-FOLDER
const http = require("node:http");
const { Session } = require("chdb");

const [port, folder] = process.argv.slice(2);
const session = new Session(folder);

// The parameters of the URL that are no settings. A session could not leave readonly again.
const notSettings = ["user", "password", "database", "query_id", "wait_end_of_query", "readonly"];

function answer(url, sql) {
  const settings = [...url.searchParams].filter(([name]) => !notSettings.includes(name));
  try {
    for (const [name, value] of settings) session.query(`SET ${name} = ${value}`);
    const [, query, format] = /^(.*?)(?: FORMAT (JSONCompact))?$/s.exec(sql);
    return session.query(query, format ?? "TabSeparated");
  } finally {
    for (const [name] of settings) session.query(`SET ${name} = DEFAULT`);
  }
}

http
  .createServer(async (request, response) => {
    const url = new URL(request.url, "http://127.0.0.1");
    const sql = Buffer.concat(await request.toArray()).toString();
    try {
      response.end(url.pathname === "/ping" ? "Ok.\n" : answer(url, sql));
    } catch (failure) {
      response.writeHead(500).end(failure.message);
    }
  })
  .listen(port, "127.0.0.1");
