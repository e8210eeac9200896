// Messages per round, one bar for each round in which something happens.
/* exported drawTimeline */
'use strict';

const timeline = /** @type {HTMLCanvasElement} */ (byId('timeline'));
const peakMessages = activeRounds.reduce((most, {total}) => Math.max(most, total), 0);

function drawTimeline() {
  const context = freshContext(timeline);
  const floor = timeline.clientHeight - 6;
  const stepWidth = timeline.clientWidth / lastStep;
  // If several rounds share a pixel, the round with the most messages is drawn.
  const stride = Math.max(1, Math.floor(1 / stepWidth));
  for (let first = 0; first < activeRounds.length; first += stride) {
    const {counts, total} = activeRounds.slice(first, first + stride)
      .reduce((best, other) => other.total > best.total ? other : best);
    const left = Math.round((first + 0.5) * stepWidth);
    const width = Math.round((first + stride + 0.5) * stepWidth) - left - (stepWidth > 4 ? 1 : 0);
    const height = floor * Math.sqrt(total / peakMessages);
    let top = floor;
    context.globalAlpha = first < run.step ? 1 : 0.4;
    counts.forEach((count, phase) => {
      if (count === 0) return;
      top -= height * count / total;
      context.fillStyle = distinctColour(phase);
      context.fillRect(left, top, width, height * count / total);
    });
  }
  context.globalAlpha = 1;
  context.fillStyle = MUTED;
  replay.rounds.forEach((round, i, rounds) => {
    const skipped = round > (rounds[i - 1] || 0) + 1;
    if (skipped) context.fillRect(Math.round((i + 0.5) * stepWidth), floor + 2, 1, 4);
  });
  context.fillStyle = INK;
  context.fillRect(run.step * stepWidth - 1, 0, 2, timeline.clientHeight);
}
