// The table: what each row runs, against whom, and the target.
const POOLS = ['piscina', 'tinypool', 'workerpool', 'poolifier'];
const PROCESS_POOLS = ['tinypool', 'workerpool', 'poolifier'];

const pool = (name, options = {}) => ({ file: 'pool-workloads', name, options });
const small = (count, options) => pool('small', { count, ...options });
const table = (rows, options) => pool('table', { rows, ...options });
const count = (n) => n.toLocaleString('en');

/** The rows of work with real libraries. We have our defaults, and the peers include each hand-tuned pool. */
function realRows(folder) {
  const tuned = ['async-gui:one', 'async-gui:cores', 'async-gui:twice'];
  const tsx = ['--import', 'tsx'];
  const run = (name, options, flags) => ({
    file: 'real-workloads',
    name,
    options: { folder, ...options },
    flags,
  });
  const cases = [
    ['', { style: 'inside' }],
    [', under tsx', { style: 'inside' }, tsx],
    [', imported at the top', { style: 'top' }],
    [', from TypeScript under tsx', { style: 'typed' }, tsx],
    [', in processes', { style: 'inside', processes: true }],
    [', in processes, imported at the top', { style: 'top', processes: true }],
    [', in processes, from TypeScript under tsx', { style: 'typed', processes: true }, tsx],
  ];
  const works = { sharp: '40 thumbnails', typescript: '60 compiled files' };
  const rows = Object.entries(works).flatMap(([library, work]) =>
    cases.flatMap(([how, options, flags]) => {
      const peer = options.processes ? 'tinypool' : 'piscina';
      const row = { run: run('all', { library, ...options }, flags) };
      return [
        {
          ...row,
          label: work + how,
          figure: 'ms',
          unit: 'ms',
          peers: [peer, `${peer}:cores`, ...tuned],
          lead: 1 / 1.1,
        },
        { ...row, label: `${work}${how}, peak memory`, figure: 'mb', unit: 'MB', peers: [peer], lead: 1 },
      ];
    }),
  );
  const first = { library: 'sharp', style: 'top', count: 1 };
  const click = (label, preload, lead) => ({
    label,
    run: run('click', { ...first, preload }),
    peerRun: run('all', first),
    figure: 'ms',
    unit: 'ms',
    peers: ['piscina'],
    lead,
  });
  return [
    ...rows,
    click('click to first thumbnail, with preload', true, 5),
    click('click to first thumbnail, no preload', false),
  ];
}

/**
 * A row compares `figure` of our `run` with the best peer's, in `peerRun` if that differs. `lead` is how many times
 * better ours must be. A row without one is there for context.
 */
export function rowsFor({ steps, compiled, folder, project }) {
  const stall = { figure: 'stall', unit: 'ms', peers: POOLS };
  const rate = { figure: 'rate', unit: 'thousand/s', more: true, peers: POOLS };
  const time = { figure: 'ms', unit: 'ms', peers: POOLS, lead: 1 };
  const micro = { figure: 'us', unit: 'µs', peers: POOLS, lead: 1 };
  // Piscina has no processes, so its threads stand in for them.
  const noWork = { peers: ['piscina'], lead: 5 };
  const jobs = (name) => ({ ...micro, run: { file: 'job-workloads', name }, peers: ['effection'] });
  const demo = {
    run: { file: 'demo-workload', name: 'demo', options: { compiled, folder }, readsFiles: true },
    peers: ['piscina'],
  };
  const transfer = { ...time, run: pool('transfer'), peers: ['piscina'], lead: 0.9 };
  const [fed, fedAgain] = [small(20_000, { lazy: true }), small(20_000, { lazy: true, rehearsals: 1 })];
  const processes = { processes: true };
  const [result, argument] = [table(200_000), table(200_000, { asArgument: true })];
  const peak = { figure: 'mb', unit: 'MB', peers: ['piscina'], lead: 1 };
  // After three, V8 has optimized each contender, so that a row shows what its option or value costs.
  const rehearsals = 3;
  // The peers' tasks have no option, which is to their advantage.
  const withOption = (name, value, more) => ({
    ...time,
    label: `10,000 tasks with ${name}`,
    run: small(10_000, { taskOptions: { [name]: value }, rehearsals, ...more }),
    peerRun: small(10_000, { rehearsals: more?.rehearsals ?? rehearsals }),
    ...noWork,
  });
  const withValue = (name, input, goal, more) => ({
    ...time,
    label: `10,000 tasks with ${name}`,
    run: small(10_000, { fn: 'echo', input, ...more }),
    ...goal,
  });
  const click = (label, options, flags) => ({
    ...time,
    label,
    run: { file: 'click-workload', name: 'firstClick', options, flags },
    peerRun: pool('cold'),
    peers: ['piscina'],
    lead: 5,
  });

  const stalls = [20_000, 200_000].flatMap((size) =>
    [{}, { unordered: true }].flatMap((order) => {
      const label = `stall, ${count(size)} tasks, ${order.unordered ? 'unordered' : 'ordered'}`;
      const run = small(size, order);
      return [
        { ...stall, label: `${label}, array`, run, lead: 5 },
        {
          ...stall,
          label: `${label}, generator`,
          run: small(size, { ...order, lazy: true }),
          peerRun: run,
          lead: 5,
        },
      ];
    }),
  );
  return [
    ...realRows(project),
    ...stalls,
    { ...stall, label: 'stall, 20,000 tasks, pools fed by hand', run: fed },
    { ...stall, label: 'stall, fed by hand, second time', run: fedAgain },
    { ...stall, label: 'stall, a table as a result', run: result, lead: 8 },
    { ...stall, label: 'stall, a table as an argument', run: argument, lead: 8 },
    { ...time, label: 'time, a table as a result', run: result },
    { ...time, label: 'time, a table as an argument', run: argument, lead: undefined },
    { ...peak, label: 'peak memory, a table as a result', run: result },
    { ...peak, label: 'peak memory, a table as an argument', run: argument },
    { ...rate, label: 'small tasks, threads', run: small(20_000), ...noWork },
    {
      ...rate,
      label: 'small tasks, processes',
      run: small(20_000, processes),
      peerRun: small(20_000),
      ...noWork,
    },
    { ...rate, label: 'small tasks, pools fed by hand', run: fed },
    { ...rate, label: 'small tasks, fed by hand, second time', run: fedAgain },
    {
      ...rate,
      label: 'small tasks, pools given chunks of 500',
      run: small(20_000),
      peerRun: small(20_000, { chunk: 500 }),
    },
    { ...rate, label: 'small tasks with objects', run: small(20_000, { fn: 'describe', input: 'object' }) },
    withOption('timeout', 60_000),
    {
      ...withOption('timeout', 60_000, { rehearsals: 0 }),
      label: '10,000 tasks with timeout, first time',
      lead: undefined,
    },
    withOption('killAfter', 1000),
    withOption('onProgress', true),
    {
      ...withOption('onProgress', true, { fn: 'report' }),
      label: '10,000 tasks that report progress',
      lead: undefined,
    },
    withValue('a Date', 'date', noWork, { rehearsals }),
    withValue('a 32-byte Buffer', 'buffer', noWork, { rehearsals }),
    withValue('20 kB of text', 'text', { lead: 2 }),
    withValue('20 kB of numbers', 'numbers', { lead: 2 }),
    {
      ...time,
      label: '10,000 tasks of which half throw',
      run: pool('failing', { count: 10_000, rehearsals }),
      peers: ['piscina'],
      lead: 3,
    },
    { ...micro, label: 'round trip, thread', run: pool('roundTrip'), peers: ['piscina'] },
    { ...micro, label: 'round trip, process', run: pool('roundTrip', processes), peers: PROCESS_POOLS },
    { ...time, label: 'first result from cold', run: pool('cold'), peers: ['piscina'], lead: 1 / 1.3 },
    click('first click', {}),
    click('first click, under tsx', { typeScript: true }, ['--import', 'tsx']),
    { ...time, label: '200 tasks of 10 ms', run: pool('heavy', { steps }), lead: 0.98 },
    { ...time, label: 'mix, 1 in 100 is 1,000 times longer', run: pool('heavy', { steps, mixed: true }) },
    { ...transfer, label: '100 MB there and back' },
    { ...transfer, label: '100 MB, 200 trips in a row', figure: 'inRow' },
    { ...jobs('ready'), label: 'a ready operation', lead: 5 },
    { ...jobs('spawnAndJoin'), label: 'spawn and join', lead: 10 },
    { ...time, ...demo, label: 'the demo, time' },
    { ...stall, ...demo, label: 'the demo, stall', lead: 5 },
    { figure: 'bytes', unit: 'bytes', peers: POOLS, label: 'memory a task', run: small(200_000), lead: 1 },
  ];
}

/** Our time for the second run, which has ten times the work, may be 11 times that for the first. */
export const SCALING = [
  ['20,000 to 200,000 tasks, array', small(20_000), small(200_000)],
  ['200,000 to 2,000,000 tasks, generator', small(200_000, { lazy: true }), small(2_000_000, { lazy: true })],
  [
    '3,000 to 30,000 jobs with a MultiTask',
    pool('manyJobs', { count: 3000 }),
    pool('manyJobs', { count: 30_000 }),
  ],
  ['200,000 to 2,000,000 rows, result', table(200_000), table(2_000_000)],
  [
    '200,000 to 2,000,000 rows, argument',
    table(200_000, { asArgument: true }),
    table(2_000_000, { asArgument: true }),
  ],
];

export const TOOLKITS = { Tk: 'tk', 'GTK 3': 'gtk3', 'GTK 4': 'gtk4', Qt: 'qt' };
