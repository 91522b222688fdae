// Reads a JSON array of statements, and writes one with the syntax error of each, or "".
// With the argument "words" it writes the keywords of the grammar instead.
const fs = require("fs");
const { default: Parser, MySQLLexer } = require("ts-mysql-parser");

function keywords() {
  return Object.keys(MySQLLexer)
    .filter((name) => name.endsWith("_SYMBOL"))
    .map((name) => name.slice(0, -"_SYMBOL".length).toLowerCase());
}

function errorOf(statement) {
  const result = new Parser({ version: "8.0.19", charsets: ["_utf8mb4", "_binary"] }).parse(statement);
  const error = result.lexerError ?? result.parserError;
  return error ? `${error.message} (${JSON.stringify(error.data?.position ?? "")})` : "";
}

const answer = process.argv[2] === "words" ? keywords() : JSON.parse(fs.readFileSync(0, "utf8")).map(errorOf);
process.stdout.write(JSON.stringify(answer));
