// Answers each JSON line, a pattern, with the result and the time of recheck's native build.
process.env.RECHECK_BACKEND = "native";
const { check } = require(require.resolve("recheck", { paths: [`${__dirname}/../peers`] }));

(async () => {
  await check("a+b", "");
  for await (const line of require("readline").createInterface({ input: process.stdin })) {
    const started = performance.now();
    const { status, complexity, attack } = await check(JSON.parse(line), "", { timeout: Number(process.argv[2]) });
    const seconds = (performance.now() - started) / 1000;
    console.log(JSON.stringify({ status, complexity, seconds, pumps: attack?.pumps, suffix: attack?.suffix }));
  }
  process.exit();
})();
