// Prints how many milliseconds a fresh process takes to load a bundle.
const started = performance.now();
require(process.argv[2] ?? "");
console.log(performance.now() - started);
process.exit(0);
