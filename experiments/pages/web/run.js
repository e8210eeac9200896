// The recorded run, and the step of it that the page shows.
/* exported run, tagText, tableOf */
'use strict';

/**
 * @typedef {object} ReplayOutcome
 * @property {number} rounds
 * @property {number[]} ids
 * @property {string[]} values
 * @property {[string, string[]][]} outputs By name, with a text for each node.
 * @property {[string, number | null][]} metrics
 * @property {string} verdict
 * @property {string} text The verdict, and what the answer is.
 *
 * @typedef {object} ReplayData
 * @property {Record<string, string>} texts By the IDs of their elements.
 * @property {string} problem
 * @property {string[]} tagNames
 * @property {[number, number, string][]} log For each line: round, node, text.
 * @property {boolean} isSolver
 * @property {string[]} keys The nodes' names in options and in the address.
 * @property {string[]} captions One for each round from 0, if the rounds are a solver's moves.
 * @property {string[]} phases
 * @property {Record<'value' | 'table', string>} legend
 * @property {number[]} rounds Those in which something happened.
 * @property {number[][]} tables For each node a flat list: other node, number.
 * @property {ReplayOutcome | null} outcome
 * @property {string} round Where the page opens.
 * @property {string} view
 * @property {unknown} scene Packed.
 */

// The rounds in which something happens, with their messages in each phase. Each lasts until the
// next, but at most until all messages have arrived.
function countRounds() {
  let next = 0;
  let arrival = 0;
  return replay.rounds.map((round, i, rounds) => {
    const counts = replay.phases.map(() => 0);
    const start = next;
    for (; next < allMessages.length && allMessages[next].first === round; next += 1) {
      counts[allMessages[next].phase] += 1;
      arrival = Math.max(arrival, round + allMessages[next].rounds);
    }
    const length = Math.max(1, Math.min(arrival, rounds[i + 1] || Infinity) - round);
    return {counts, total: next - start, length};
  });
}

const activeRounds = countRounds();
// Step 0 is the start, step i shows the i-th active round, and the last step shows the result.
const lastStep = activeRounds.length + 1;

const run = {
  step: 0,
  /** The time since the step began, in rounds. It passes 1 while delayed messages travel. */
  elapsed: 0,

  /** @param {number} step */
  goToStep(step) {
    this.step = clamp(step, 0, lastStep);
    this.elapsed = 0;
  },

  /**
   * If nothing happens in that round, it goes to the last earlier round in which something does.
   * @param {number} round
   */
  goToRound(round) {
    this.goToStep(replay.rounds.filter((other) => other <= round).length);
    this.elapsed = clamp(round - this.round || 0, 0, this.length - 1);
  },

  /** The whole rounds since the step began. */
  get waited() {
    return Math.floor(this.elapsed);
  },

  /** Of the step, in rounds. */
  get length() {
    return this.step % lastStep === 0 ? 1 : activeRounds[this.step - 1].length;
  },

  get round() {
    return (replay.rounds[Math.min(this.step, lastStep - 1) - 1] || 0) + this.waited;
  },

  /** The moment of the scene that this step shows. */
  get sceneRound() {
    return this.step === lastStep ? scene.resultRound : this.round;
  },

  /** The outcome, if the page currently shows it. */
  get result() {
    return this.step === lastStep ? replay.outcome : null;
  },

  /** The messages of this round, including lost ones, and earlier ones that are delayed. */
  get inFlight() {
    return allMessages.filter(isShownIn(this.sceneRound));
  },
};

/** @param {number} tag */
function tagText(tag) {
  return replay.tagNames[tag] ? `${replay.tagNames[tag]} (tag ${tag})` : `tag ${tag}`;
}

/**
 * The node's output about other nodes. Empty if there is no such node.
 * @param {number} v
 */
function tableOf(v) {
  const list = replay.tables[v] || [];
  /** @type {Map<number, number>} */
  const table = new Map();
  for (let i = 0; i < list.length; i += 2) table.set(list[i], list[i + 1]);
  return table;
}
