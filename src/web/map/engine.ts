/** The map itself, on OpenLayers' canvas renderer. */
import { boundingExtent } from 'ol/extent.js';
import type Polygon from 'ol/geom/Polygon.js';
import Draw from 'ol/interaction/Draw.js';
import { defaults } from 'ol/interaction/defaults.js';
import TileLayer from 'ol/layer/Tile.js';
import VectorImageLayer from 'ol/layer/VectorImage.js';
import OpenLayersMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import XYZ from 'ol/source/XYZ.js';
import View from 'ol/View.js';
import type { Ground, Point } from './ground.js';
import { groundLayers, IMAGE_RATIO } from './ground-layer.js';
import { featuresOf, type Mark } from './marks.js';

const MARGINS = [90, 100, 70, 50];
const REACH_PIXELS = 14;
/** The window shows at least this share of the ground's width, so that what is looked at has surroundings. */
const LEAST_SHARE = { closely: 0.2, 'from afar': 0.55 };

// OpenLayers measures the height of text by writing this one letter as HTML. Nothing else may be.
(globalThis as { trustedTypes?: { createPolicy(name: string, rules: object): void } }).trustedTypes?.createPolicy(
  'default',
  {
    createHTML: (html: string) => (html === 'M' ? html : undefined),
  },
);

export class MapEngine {
  private readonly view = new View({ multiWorld: true, enableRotation: false, maxZoom: 32 });
  private readonly map: OpenLayersMap;
  private readonly extent: number[];
  private readonly sources = { lines: new VectorSource({ wrapX: false }), points: new VectorSource({ wrapX: false }) };
  private marks: readonly Mark[] = [];

  constructor(target: HTMLElement, ground: Ground) {
    this.extent = boundingExtent(ground.places.map(({ at }) => at));
    const { lines, points } = this.sources;
    const layers = [
      ...groundLayers(ground, this.extent),
      new VectorImageLayer({ source: lines, zIndex: 2, imageRatio: IMAGE_RATIO }),
      new VectorImageLayer({ source: points, zIndex: 4, imageRatio: IMAGE_RATIO, declutter: 'marks' }),
    ];
    const interactions = defaults({ onFocusOnly: false });
    this.map = new OpenLayersMap({ target, layers, view: this.view, controls: [], interactions });
    this.view.fit(this.extent, { padding: MARGINS, maxZoom: 28 });
  }

  addTiles(url: string): void {
    this.map.addLayer(new TileLayer({ source: new XYZ({ url }), opacity: 0.55, zIndex: 0 }));
  }

  show(marks: readonly Mark[]): void {
    this.marks = marks;
    for (const shape of ['lines', 'points'] as const) {
      this.sources[shape].clear(true);
      this.sources[shape].addFeatures(featuresOf(marks, shape));
    }
  }

  /** Without points, at the whole. */
  lookAt(points?: Point[], distance: keyof typeof LEAST_SHARE = 'closely'): void {
    const [left, bottom, right, top] = this.extent;
    const [width = 1, height = 1] = this.map.getSize() ?? [];
    const minResolution = LEAST_SHARE[distance] * Math.max((right - left) / width, (top - bottom) / height);
    const duration = distance === 'from afar' || matchMedia('(prefers-reduced-motion)').matches ? 0 : 250;
    this.view.fit(points ? boundingExtent(points) : this.extent, { padding: MARGINS, minResolution, duration });
  }

  zoom(steps: number): void {
    this.view.adjustZoom(steps);
  }

  onClick(listener: (at: Point) => void): void {
    this.map.on('click', ({ coordinate }) => listener(coordinate));
  }

  /** Tells the title of the mark under the pointer, if there is one. */
  onPoint(listener: (tip?: { title: string; pixel: number[] }) => void): void {
    this.map.on(['pointermove', 'click'], (event) => {
      const { coordinate, pixel, dragging } = event as unknown as {
        coordinate: Point;
        pixel: number[];
        dragging: boolean;
      };
      const reach = REACH_PIXELS * (this.view.getResolution() ?? 0);
      const isNear = ([x, y]: Point): boolean => Math.hypot(x - coordinate[0], y - coordinate[1]) < reach;
      const title = !dragging && this.marks.findLast((mark) => mark.title && mark.points?.some(isNear))?.title;
      listener(title ? { title, pixel } : undefined);
    });
  }

  /** Answers the function that ends the drawing. */
  drawArea(listener: (corners: Point[]) => void): () => void {
    const draw = new Draw({ type: 'Polygon', stopClick: true });
    draw.on('drawend', ({ feature }) => listener((feature.getGeometry() as Polygon).getCoordinates()[0]));
    this.map.addInteraction(draw);
    return () => void this.map.removeInteraction(draw);
  }

  close(): void {
    this.map.setTarget(undefined);
  }
}
