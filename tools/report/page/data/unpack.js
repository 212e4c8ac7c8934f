// Undoes what packer.hpp describes.

function fromSteps(steps) {
  let total = 0;
  return steps.map((step) => (total += step) / 1000);
}

export function unpack({ packed, shapes }) {
  const texts = [];
  const restore = (value) => {
    if (typeof value === 'string') texts.push(value);
    if (Array.isArray(value)) return value.map(restore);
    if (value === null || typeof value !== 'object') return value;
    const [[shape, items]] = Object.entries(value);
    if (shape === 't') return texts[items];
    if (shape === 'd') return fromSteps(items);
    return Object.fromEntries(shapes[shape].map((key, index) => [key, restore(items[index])]));
  };
  return restore(packed);
}
