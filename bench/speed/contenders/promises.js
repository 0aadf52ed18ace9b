/** How many tasks a pool that is fed by hand has at a time. */
const WINDOW = 64;

/** A contender made from a pool's `run(name, input)`. With `lazy`, tasks are made as others end. With
 * `chunk`, each task is that many calls. */
export function fromRun(run, { lazy, chunk }) {
  async function each(name, inputs, onResult) {
    if (!lazy) return Promise.all(inputs.map((input) => run(name, input).then(onResult)));
    let next = 0;
    const feed = async () => {
      for (let index; (index = next++) < inputs.length;) onResult(await run(name, inputs[index]), index);
    };
    return Promise.all(Array.from({ length: WINDOW }, feed));
  }
  return {
    unordered: each,
    async ordered(name, inputs) {
      if (chunk && name === 'increment') {
        const starts = Array.from({ length: Math.ceil(inputs.length / chunk) }, (_, i) => i * chunk);
        return (
          await Promise.all(starts.map((at) => run('incrementAll', inputs.slice(at, at + chunk))))
        ).flat();
      }
      if (!lazy) return Promise.all(inputs.map((input) => run(name, input)));
      const results = [];
      await each(name, inputs, (result, index) => (results[index] = result));
      return results;
    },
    async skipping(name, inputs) {
      const outcomes = await Promise.allSettled(inputs.map((input) => run(name, input)));
      return outcomes.filter(({ status }) => status === 'fulfilled').map(({ value }) => value);
    },
    async chain(name, value, count) {
      for (let i = 0; i < count; i++) value = await run(name, value);
      return value;
    },
  };
}
