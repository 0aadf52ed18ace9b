// For `--import`: drives the program that Node then runs, with the function of test/fixtures/user-steps.js that STEPS names.
import { Engine } from 'async-gui';
import { drive } from 'async-gui/testing';
import * as steps from '../fixtures/user-steps.js';

const { run } = Engine.prototype;
Engine.prototype.run = function () {
  Engine.prototype.run = run;
  const running = run.call(this);
  const ui = drive(this, { timeout: 30_000 });
  steps[process.env.STEPS](ui)
    .then(() => ui.getByRole('window').closeWindow())
    .catch((error) => {
      console.error(error);
      process.exit(1);
    });
  return running;
};
