// Prints one record of rpki.alerts as JSON. Usage: node decode.js REGISTRY-URL FILE
const { SchemaRegistry } = require("@kafkajs/confluent-schema-registry");
const [host, file] = process.argv.slice(2);

new SchemaRegistry({ host })
  .decode(require("node:fs").readFileSync(file))
  .then((event) => console.log(JSON.stringify(event)));
