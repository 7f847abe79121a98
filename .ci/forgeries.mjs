// Posts each forged result in a file to the server at a URL, and fails unless all are found faulty.
import { readFileSync } from 'node:fs';

const [url, file] = process.argv.slice(2);
for (const { name, request } of JSON.parse(readFileSync(file, 'utf8'))) {
  const response = await fetch(`${url}/v1/verifications`, { method: 'POST', body: JSON.stringify(request) });
  const verdict = await response.json();
  const rejected = response.status === 200 && verdict.exact === false && verdict.faults.length > 0;
  console.log(rejected ? `rejected: ${name}` : `NOT REJECTED: ${name}: ${JSON.stringify(verdict)}`);
  if (!rejected) process.exitCode = 1;
}
