// One run of one contender, in a process of its own: node one-run.js <file> <workload> <contender> <options as JSON>
const [file, workload, contender, options = '{}'] = process.argv.slice(2);
const figures = await (await import(`./${file}.js`))[workload](contender, JSON.parse(options));
process.stdout.write(JSON.stringify(figures), () => process.exit());
