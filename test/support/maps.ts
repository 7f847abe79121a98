import { readNetwork } from '#dist/index.js';
import { geojsonOf } from '../../bench/map-files.js';

/** "0 0, 100 0" in metres east and north of a point in Germany, perhaps with a height. One position is a point. */
export function street(text, tags = {}) {
  const points = text.split(',').map((position) => {
    const [east, north, ...height] = position.trim().split(' ').map(Number);
    return [Number((10 + east / 71_474.7).toFixed(9)), Number((50 + north / 111_195).toFixed(9)), ...height];
  });
  return { points, tags };
}

export const readStreets = (streets, options) => readNetwork(geojsonOf(streets), options);
export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
export const warningOf = ({ warnings }, wanted) => warnings.find(({ code }) => code === wanted)?.detail;
