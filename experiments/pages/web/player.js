// Moves the run through time.
/* exported player */
'use strict';

// A message with a longer delay is shown faster, so that the user does not have to wait.
const MOST_ROUNDS_WAITED = 20;
/** In rounds per second. */
const speedList = /** @type {HTMLSelectElement} */ (byId('speed'));

const player = {
  isPlaying: false,
  animation: 0,

  /** How much of the round has passed, from 0 to 1. */
  get passed() {
    return this.isPlaying && Number(speedList.value) <= 15 ? run.elapsed % 1 : scene.restingPlace;
  },

  pause() {
    cancelAnimationFrame(this.animation);
    this.isPlaying = false;
  },

  /** @param {number} step */
  stopAt(step) {
    run.goToStep(step);
    this.pause();
  },

  play() {
    if (run.step % lastStep === 0) run.goToStep(1);
    else run.elapsed = run.waited + scene.restingPlace;
    let before = Infinity;
    const advance = (/** @type {number} */ now) => {
      // A tab that was hidden resumes where it was.
      playRounds(clamp((now - before) / 1000, 0, 0.25) * Number(speedList.value));
      before = now;
      this.isPlaying = run.step < lastStep;
      if (this.isPlaying) this.animation = requestAnimationFrame(advance);
      refresh();
    };
    this.isPlaying = true;
    this.animation = requestAnimationFrame(advance);
  },
};

/** @param {number} rounds */
function playRounds(rounds) {
  for (; run.step < lastStep; run.goToStep(run.step + 1)) {
    const pace = Math.max(1, run.length / MOST_ROUNDS_WAITED);
    run.elapsed += rounds * pace;
    if (run.elapsed < run.length) return;
    rounds = (run.elapsed - run.length) / pace;
  }
}
