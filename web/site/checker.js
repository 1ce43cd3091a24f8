// Python cannot be interrupted in a worker, short of ending it. So one worker gets only a moment
// for each task and is always soon free, and another, which can be ended, gets what takes longer.
// A third searches for faster patterns, so that no other task waits for a search.
const QUICK_SECONDS = 0.4;
const PATIENT_SECONDS = 30;
// Four times the command line's timeout, because Pyodide is a few times slower than CPython.
const SEARCH_SECONDS = 20;

class Runner {
  #worker;
  #waiting;

  constructor(seconds, onProgress) {
    this.seconds = seconds;
    this.onProgress = onProgress;
  }

  // One task at a time.
  run(task, state) {
    if (!this.#worker) {
      this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      this.#worker.onerror = () => this.#break("its script could not be run");
      this.#worker.onmessage = ({ data }) => {
        if (data.answer) this.#settle(data.answer);
        else if (data.broken) this.#break(data.broken);
        else this.onProgress?.(data.progress);
      };
    }
    this.#worker.postMessage({ task, state, seconds: this.seconds });
    return new Promise((resolve) => (this.#waiting = resolve));
  }

  abandon(answer = null) {
    if (!this.#waiting) return;
    this.#worker.terminate();
    this.#worker = undefined;
    this.#settle(answer);
  }

  #break(reason) {
    this.abandon({ failed: true, outcome: "error", says: `The checker stopped: ${reason}` });
  }

  #settle(answer) {
    this.#waiting?.(answer);
    this.#waiting = undefined;
  }
}

const keyOf = ({ task, state }) => `${task} ${state.side ?? "both"}`;

// A job is { task, state, show, onSlow }. Of each task and side, only the latest job counts.
export class Checker {
  #latest = new Map();
  #quick;
  #patient = { runner: new Runner(PATIENT_SECONDS), jobs: [] };
  #searching = { runner: new Runner(SEARCH_SECONDS), jobs: [] };

  constructor(onProgress) {
    this.#quick = { runner: new Runner(QUICK_SECONDS, onProgress), jobs: [] };
  }

  add(job) {
    this.#latest.set(keyOf(job), job);
    if (this.#patient.current?.task === job.task) this.#patient.runner.abandon();
    this.#give(this.#quick, job);
  }

  addSearch(job) {
    this.#latest.set(keyOf(job), job);
    this.#give(this.#searching, job);
  }

  dropAll() {
    this.#latest.clear();
    this.#searching.runner.abandon();
    this.#patient.runner.abandon();
  }

  #counts(job) {
    return this.#latest.get(keyOf(job)) === job;
  }

  async #give(lane, newJob) {
    lane.jobs.push(newJob);
    if (lane.current) return;
    while ((lane.current = lane.jobs.shift())) {
      const job = lane.current;
      const answer = this.#counts(job) && (await lane.runner.run(job.task, job.state));
      if (!this.#counts(job)) continue;
      if (answer.isTimeout && lane === this.#quick) {
        job.onSlow?.();
        this.#give(this.#patient, job);
      } else {
        job.show(answer);
      }
    }
  }
}
