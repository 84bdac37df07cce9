// Runs the playground. Arguments: a port, and the URL of a Solr core if there is one.

import { serve } from "./site.js";

const { url } = await serve(Number(process.argv[2] ?? 8000), process.argv[3]);
console.log(`The playground is at ${url}/`);
