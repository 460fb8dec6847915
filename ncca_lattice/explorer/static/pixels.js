// From cells to pixels and to paths. A run has `cells` (time 0 first), `width`, `height` and `C`.

// For each pixel, the cells that it shows and their weights. A pixel smaller than a cell takes what
// it covers. A larger one also blends in its neighbours, or a fine texture would show false stripes.
function weightsAlong(pixels, first, scale, cells) {
  const reach = scale < 1 ? 1.5 / scale : 0.5 / scale;
  const taps = Math.ceil(2 * reach) + 1;
  const [index, weight] = [new Int32Array(pixels * taps), new Float32Array(pixels * taps)];
  for (let pixel = 0; pixel < pixels; pixel++) {
    const centre = first + (pixel + 0.5) / scale;
    let sum = 0;
    for (let tap = 0, cell = Math.floor(centre - reach); tap < taps; tap++, cell++) {
      const away = Math.min(1, Math.abs(cell + 0.5 - centre) / reach);
      const covered = Math.min(cell + 1, centre + reach) - Math.max(cell, centre - reach);
      const share = scale < 1 ? 1 + Math.cos(Math.PI * away) : Math.max(0, covered);
      index[pixel * taps + tap] = Math.max(0, Math.min(cells - 1, cell));
      sum += weight[pixel * taps + tap] = share;
    }
    for (let tap = 0; tap < taps; tap++) weight[pixel * taps + tap] /= sum;
  }
  return { taps, index, weight };
}

// The part of the run whose lower left corner is at cell `x` and time `y`, with time upward.
export function greys(run, { x, y, scale }, width, height, darkest) {
  const [across, up] = [weightsAlong(width, x, scale, run.width), weightsAlong(height, y, scale, run.height)];
  const [from, to] = [across.index[0], across.index.at(-1) + 1];
  const image = new ImageData(width, height);
  const [colours, mean, cells] = [new Uint32Array(image.data.buffer), new Float32Array(run.width), run.cells];
  const { taps, index, weight } = across;
  const step = (255 - darkest) / run.C;
  for (let row = 0; row < height; row++) {
    mean.fill(0);
    for (let tap = row * up.taps; tap < (row + 1) * up.taps; tap++) {
      const [start, share] = [up.index[tap] * run.width, up.weight[tap]];
      if (share) for (let cell = from; cell < to; cell++) mean[cell] += share * cells[start + cell];
    }
    for (let pixel = 0, tap = 0, at = (height - 1 - row) * width; pixel < width; pixel++) {
      let particles = 0;
      for (const end = tap + taps; tap < end; tap++) particles += weight[tap] * mean[index[tap]];
      colours[at + pixel] = 0xff000000 | (((255.499 - step * particles) | 0) * 0x010101);
    }
  }
  return image;
}

// The number of particles, and the place of each at each time. The particles of a cell share its
// width, and places do not wrap around. `crossed` tells how many have passed the left end.
export function particles(run) {
  const sums = [];
  const before = (time) => {
    if (!sums[time]) {
      sums[time] = new Int32Array(run.width + 1);
      for (let i = 0; i < run.width; i++) sums[time][i + 1] = sums[time][i] + run.cells[time * run.width + i];
    }
    return sums[time];
  };
  const many = before(0)[run.width];
  const place = (particle, time) => {
    const [sum, turns] = [before(time), Math.floor((particle + run.crossed[time]) / many)];
    const number = particle + run.crossed[time] - turns * many;
    let [low, high] = [0, run.width];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (sum[middle] <= number) low = middle;
      else high = middle;
    }
    return turns * run.width + low + (number - sum[low] + 0.5) / (sum[high] - sum[low]);
  };
  return { many, place };
}
