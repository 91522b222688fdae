// Reads a JSON array of statements, and writes one with the syntax error of each, or "".
// With the argument "words" it writes the keywords of the grammar instead.
const fs = require("fs");
const { default: Parser, MySQLLexer } = require("ts-mysql-parser");

// The lexer names these tokens as it does keywords, and refuses them. MySQL reserves none.
const notKeywords = `udf_returns bin_num decimal_num end_of_input locator long_num nchar_string neg offline online
  server_options set_var random`.split(/\s+/);

function keywords() {
  return Object.keys(MySQLLexer)
    .filter((name) => name.endsWith("_SYMBOL"))
    .map((name) => name.slice(0, -"_SYMBOL".length).toLowerCase())
    .filter((word) => !notKeywords.includes(word));
}

function errorOf(statement) {
  const result = new Parser({ version: "8.0.19", charsets: ["_utf8mb4", "_binary"] }).parse(statement);
  const error = result.lexerError ?? result.parserError;
  return error ? `${error.message} (${JSON.stringify(error.data?.position ?? "")})` : "";
}

const answer = process.argv[2] === "words" ? keywords() : JSON.parse(fs.readFileSync(0, "utf8")).map(errorOf);
process.stdout.write(JSON.stringify(answer));
