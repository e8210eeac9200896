// The recorded run, and the step of it that the page shows.
/* exported Run */
'use strict';

/**
 * An item of the layer of messages. Its words are separated by spaces.
 * @typedef {Item & {phase: number, tag: number, words: string}} Message
 *
 * @typedef {object} ReplayOutcome
 * @property {number} rounds
 * @property {number[]} ids
 * @property {string[]} values
 * @property {[string, string[]][]} outputs By name, with a text for each node.
 * @property {[string, number | null][]} metrics
 * @property {string} verdict
 * @property {string} text The verdict, and what the answer is.
 *
 * @typedef {object} RunData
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
 *
 * @typedef {RunData & Scene} ReplayData
 */

// Step 0 is the start, step i shows the i-th round in which something happens, and the last step
// shows the result.
class Run {
  /** @param {ReplayData} data */
  constructor(data) {
    this.data = data;
    this.step = 0;
    /** The rounds that have passed since the step's round, while delayed messages travel. */
    this.waited = 0;
    this.lastStep = data.rounds.length + 1;
    /** For each of data.rounds, the messages in each phase. */
    this.counts = data.rounds.map(() => data.phases.map(() => 0));
    /** For each of data.rounds, the round by which all messages so far have arrived. */
    this.arrivals = data.rounds.map(() => 0);
    let step = 0;
    const [{items}] = data.layers.filter(({role}) => role === 'messages');
    for (const {first, rounds, phase} of /** @type {Message[]} */ (items)) {
      while (data.rounds[step] < first) step += 1;
      this.arrivals[step] = Math.max(this.arrivals[step], first + rounds);
      this.counts[step][phase] += 1;
    }
    this.arrivals.forEach((round, i, all) => { all[i] = Math.max(round, all[i - 1] || 0); });
    this.totals = this.counts.map((counts) => counts.reduce((sum, count) => sum + count, 0));
  }

  /** @param {number} step */
  goToStep(step) {
    this.step = Math.max(0, Math.min(this.lastStep, step));
    this.waited = 0;
  }

  /**
   * If nothing happens in that round, it goes to the last earlier round in which something does.
   * @param {number} round
   */
  goToRound(round) {
    this.goToStep(this.data.rounds.filter((other) => other <= round).length);
    this.waited = Math.max(0, Math.min(Math.floor(round) - this.round || 0, this.length - 1));
  }

  /** The rounds until the next step, but at most until all messages have arrived. */
  get length() {
    const {rounds} = this.data;
    if (this.step % this.lastStep === 0) return 1;
    const end = Math.min(this.arrivals[this.step - 1], rounds[this.step] || Infinity);
    return Math.max(1, end - rounds[this.step - 1]);
  }

  get round() {
    return (this.data.rounds[Math.min(this.step, this.data.rounds.length) - 1] || 0) + this.waited;
  }

  /** The moment of the scene that this step shows. */
  get sceneRound() {
    return this.step === this.lastStep ? this.data.resultRound : this.round;
  }

  /** The outcome, if the page currently shows it. */
  get result() {
    return this.step === this.lastStep ? this.data.outcome : null;
  }

  /** For each phase, its messages up to this step. */
  get sentSoFar() {
    const past = this.counts.slice(0, this.step);
    return this.data.phases.map((_, phase) => past.reduce((sum, counts) => sum + counts[phase], 0));
  }

  /**
   * @param {string} view
   * @param {number} passed How much of the round has passed, from 0 to 1.
   */
  shapes(view = 'state', passed = this.data.restingPlace) {
    return shapesAt(this.data, this.sceneRound, view, passed);
  }

  /** @param {number} tag */
  tagText(tag) {
    const name = this.data.tagNames[tag];
    return name ? `${name} (tag ${tag})` : `tag ${tag}`;
  }

  /**
   * The messages of this round, including lost ones, and earlier ones that are delayed.
   */
  get inFlight() {
    return this.shapes().filter(({layer}) => layer.role === 'messages').map(({item, look}) =>
      ({.../** @type {Message} */ (item), isLost: look.sign === 'cross'}));
  }

  /**
   * The node's output about other nodes. Empty if there is no such node.
   * @param {number} v
   */
  tableOf(v) {
    const list = this.data.tables[v] || [];
    /** @type {Map<number, number>} */
    const table = new Map();
    for (let i = 0; i < list.length; i += 2) table.set(list[i], list[i + 1]);
    return table;
  }
}
