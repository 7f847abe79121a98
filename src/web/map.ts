/** The network on a sigma.js canvas: flows as blue lines, and inspections as orange discs on their sites. */
import Graph from 'graphology';
import Sigma from 'sigma';
import { EdgeLineProgram, EdgeRectangleProgram, NodePointProgram } from 'sigma/rendering';
import { amount, percent } from '../model/figures.js';
import { findPart, type IndexedNetwork } from '../model/indexed-network.js';
import { byId } from './dom.js';
import { Labels, showFactsOnHover, showTooltip } from './map-text.js';
import type { Plan, PlannedSite } from './plan.js';
import { type Point, positionsOf } from './positions.js';

const COLOURS = {
  road: '#b4bdc6',
  node: '#8d99a5',
  flow: '#56a8dc',
  source: '#009e73',
  sink: '#1b2733',
  idle: '#cfd5db',
};
const [RARE, OFTEN] = [
  [245, 185, 102],
  [179, 60, 0],
];
/** Up to this many nodes, all are named. */
const SMALL_NETWORK = 60;
const MOST_NAMED_SITES = 12;
/** Above this, roads and nodes are drawn as plain lines and points, which is quick even with no graphics card. */
const LARGE_NETWORK_EDGES = 5000;
const ARROW_KEYS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

interface Shape {
  size: number;
  color: string;
  zIndex: number;
  /** The lines of its tooltip. */
  facts: string[];
}

type Mark = Shape & Point & { label: string | null; forceLabel: boolean };

function isNarrow(): boolean {
  return byId('map').clientWidth < 480;
}

function shade(share: number): string {
  return `rgb(${RARE.map((low, i) => Math.round(low + share * (OFTEN[i] - low)))})`;
}

/** Keys are ours: "n" and a node's index, "s" and a site's. */
export class NetworkMap {
  private renderer?: Sigma<Mark, Shape>;
  private net?: IndexedNetwork;
  private layingOut?: ReturnType<typeof positionsOf>;
  private points: Point[] = [];
  private plan?: Plan;
  private terminals = { sources: new Set<string>(), sinks: new Set<string>() };
  private drawn?: ReadonlySet<string>;

  constructor(private readonly onNodeClick: (id: string) => void) {
    byId('zoom-in').addEventListener('click', () => this.zoom(1 / 1.6));
    byId('zoom-out').addEventListener('click', () => this.zoom(1.6));
    byId('zoom-fit').addEventListener('click', () => this.renderer?.getCamera().setState({ x: 0.5, y: 0.5, ratio: 1 }));
    byId('map').addEventListener('keydown', (event) => this.onKey(event));
  }

  async show(net: IndexedNetwork | undefined, plan?: Plan): Promise<void> {
    [this.plan, this.drawn] = [plan, undefined];
    if (net !== this.net || !net) {
      this.renderer?.kill();
      [this.renderer, this.net, this.points] = [undefined, net, []];
      byId('map-note').textContent = net ? 'Drawing…' : 'This game has no network.';
      this.layingOut = net && positionsOf(net);
    }
    const layout = await this.layingOut;
    if (!layout || !net || net !== this.net) return;
    if (this.points.length === 0) byId('map-note').textContent = layout.note;
    this.points = layout.points;
    this.draw(net);
  }

  markTerminals(sources: Iterable<string>, sinks: Iterable<string>): void {
    const before = this.terminals;
    this.terminals = { sources: new Set(sources), sinks: new Set(sinks) };
    for (const id of [before, this.terminals].flatMap((ends) => [...ends.sources, ...ends.sinks])) {
      const node = this.net?.nodeIndex.get(id);
      if (node !== undefined && this.net)
        this.renderer?.getGraph().mergeNodeAttributes(`n${node}`, this.nodeMark(this.net, node));
    }
  }

  /** Greys out the sites that are not in one draw; with nothing, shows all again. */
  lightUp(drawn?: ReadonlySet<string>): void {
    this.drawn = drawn;
    this.renderer?.refresh();
  }

  /** A site can be picked before the map is drawn. */
  async goTo(site: PlannedSite): Promise<void> {
    await this.layingOut;
    const place = this.renderer?.getNodeDisplayData(`s${this.plan?.sites.indexOf(site)}`);
    if (!place || !this.renderer) return;
    const camera = this.renderer.getCamera();
    camera.setState({ x: place.x, y: place.y, ratio: Math.min(camera.ratio, 12 / Math.sqrt(this.points.length)) });
    const { width, height } = this.renderer.getDimensions();
    showTooltip(this.siteFacts(site), { x: width / 2, y: height / 2 });
  }

  private draw(net: IndexedNetwork): void {
    const graph = new Graph<Mark, Shape & { type?: string }>({ multi: true });
    const { traffic, sites = [], result } = this.plan ?? {};
    const mostFlow = [...(traffic?.values() ?? [])].reduce((most, { flow }) => Math.max(most, flow), 0);
    const mostOften = sites.reduce((most, { probability }) => Math.max(most, probability), 0);
    const scale = this.scale();
    const isLarge = net.edgeCount > LARGE_NETWORK_EDGES;
    for (const node of net.nodeIds.keys()) graph.addNode(`n${node}`, this.nodeMark(net, node));
    net.edgeIds.forEach((id, edge) => {
      const { from, to, flow } = traffic?.get(id) ?? {
        from: net.nodeIds[net.from[edge]],
        to: net.nodeIds[net.to[edge]],
        flow: 0,
      };
      graph.addEdge(`n${net.nodeIndex.get(from)}`, `n${net.nodeIndex.get(to)}`, {
        type: scale === 1 && (flow > 0 || !net.undirected[edge]) ? 'arrow' : flow > 0 ? 'flow' : 'line',
        size: flow > 0 ? 2 + scale * 8 * (flow / mostFlow) ** Math.max(scale, 0.6) : 1.8,
        color: flow > 0 ? COLOURS.flow : isLarge ? COLOURS.idle : COLOURS.road,
        zIndex: Number(flow > 0),
        facts: [net.network.edges[edge].label ?? id, ...(this.plan ? [this.flowFact(flow)] : [])],
      });
    });
    const taken = new Map<string, number>();
    sites.forEach((site, i) => {
      const share = site.probability / mostOften;
      const isNamed = site.type === 'node' || (sites.length <= MOST_NAMED_SITES && !isNarrow());
      const label =
        sites.length > SMALL_NETWORK ? null : `${isNamed ? site.name : ''} ${percent(site.probability)}`.trim();
      const size = scale * (isNarrow() ? 0.7 : 1) * (6 + 9 * Math.sqrt(share));
      graph.addNode(`s${i}`, {
        ...this.sitePoint(net, site, taken),
        size,
        color: shade(share),
        zIndex: 1 + share,
        label,
        forceLabel: label !== null,
        facts: this.siteFacts(site),
      });
      // The disc of a node covers the node, and carries its name.
      if (site.type === 'node') graph.setNodeAttribute(`n${net.nodeIndex.get(site.id)}`, 'label', null);
    });
    byId('legend-sites').textContent = sites.length > 0 ? `rarely to ${percent(mostOften)}` : 'rarely to often';
    const flowName =
      result?.kind === 'checkpoint'
        ? `Attacker's routes: up to ${percent(mostFlow)}`
        : `Attacker's flow: up to ${amount(mostFlow)}`;
    byId('legend-flow').textContent = mostFlow > 0 ? flowName : "Attacker's flow";
    if (this.renderer) this.renderer.setGraph(graph);
    else this.renderer = this.createRenderer(graph, net);
  }

  /** 1 for a small network, and less as it gets crowded. */
  private scale(): number {
    return Math.max(0.4, Math.min(1, (SMALL_NETWORK / this.points.length) ** 0.2));
  }

  private nodeMark(net: IndexedNetwork, node: number): Mark {
    const id = net.nodeIds[node];
    const name = net.network.nodes?.[node]?.label || id;
    const { sources, sinks } = this.terminals;
    const role = sources.has(id) ? 'source' : sinks.has(id) ? 'sink' : undefined;
    const isSmall = this.points.length <= SMALL_NETWORK;
    const isCovered = this.plan?.sites.some((site) => isSmall && site.type === 'node' && site.id === id);
    const isNamed = !isCovered && ((isSmall && !isNarrow()) || (role !== undefined && sources.size + sinks.size <= 20));
    return {
      ...this.points[node],
      size: role ? 4 + 4 * this.scale() : 4.5 * this.scale() ** 1.6,
      color: role ? COLOURS[role] : net.edgeCount > LARGE_NETWORK_EDGES ? COLOURS.idle : COLOURS.node,
      zIndex: role ? 3 : 0,
      label: isNamed ? name : null,
      forceLabel: isNamed,
      facts: [name, ...(role ? [role === 'source' ? 'Source' : 'Sink or target'] : [])],
    };
  }

  /** Sites between the same two nodes are spread along the line, so that each can be seen. */
  private sitePoint(net: IndexedNetwork, site: PlannedSite, taken: Map<string, number>): Point {
    const part = findPart(net, site.id);
    if (part >= net.edgeCount) return this.points[part - net.edgeCount];
    const ends = [net.from[part], net.to[part]].sort((a, b) => a - b);
    const earlier = taken.get(`${ends}`) ?? 0;
    taken.set(`${ends}`, earlier + 1);
    const along = 0.15 + ((0.35 + 0.27 * earlier) % 0.7);
    const [one, other] = ends.map((node) => this.points[node]);
    return { x: one.x + along * (other.x - one.x), y: one.y + along * (other.y - one.y) };
  }

  private flowFact(flow: number): string {
    return this.plan?.result.kind === 'checkpoint' ? `The attacker passes: ${percent(flow)}` : `Flow: ${amount(flow)}`;
  }

  private siteFacts({ id, name, probability, flow }: PlannedSite): string[] {
    const cost = this.net?.inspectionCost[findPart(this.net, id)] ?? 0;
    return [
      name === id ? id : `${name} (${id})`,
      `Inspected: ${percent(probability)}`,
      ...(flow === undefined ? [] : [this.flowFact(flow)]),
      `Cost of an inspection: ${amount(cost)}`,
    ];
  }

  private createRenderer(graph: Graph<Mark, Shape>, net: IndexedNetwork): Sigma<Mark, Shape> | undefined {
    if (!document.createElement('canvas').getContext('webgl')) {
      byId('map-note').textContent = 'This browser cannot draw the map, as it has no WebGL. Everything else works.';
      return undefined;
    }
    const siteOf = (key: string): PlannedSite | undefined =>
      key[0] === 's' ? this.plan?.sites[Number(key.slice(1))] : undefined;
    const labels = new Labels();
    const renderer = new Sigma<Mark, Shape>(graph, byId('map'), {
      zIndex: true,
      stagePadding: this.scale() === 1 && !isNarrow() ? 48 : 24,
      minEdgeThickness: 1,
      labelRenderedSizeThreshold: 0,
      enableEdgeEvents: net.edgeCount <= LARGE_NETWORK_EDGES,
      // Each program draws over those before it.
      edgeProgramClasses: {
        line: net.edgeCount > LARGE_NETWORK_EDGES ? EdgeLineProgram : EdgeRectangleProgram,
        flow: EdgeRectangleProgram,
      },
      nodeProgramClasses: net.edgeCount > LARGE_NETWORK_EDGES ? { circle: NodePointProgram } : {},
      enableCameraRotation: false,
      zoomToSizeRatioFunction: (ratio) => ratio ** 0.25,
      defaultDrawNodeHover: () => {},
      defaultDrawNodeLabel: labels.draw,
      allowInvalidContainer: true,
      nodeReducer: (key, mark) => {
        const site = siteOf(key);
        if (!site || !this.drawn) return mark;
        return this.drawn.has(site.id)
          ? { ...mark, color: shade(1), zIndex: 2.5 }
          : { ...mark, color: COLOURS.idle, size: mark.size / 2, zIndex: 0.5 };
      },
    });
    renderer.on('beforeRender', labels.startFrame).scheduleRender();
    showFactsOnHover(renderer);
    renderer.on('clickNode', ({ node, event }) => {
      const site = siteOf(node);
      // A touch screen has no hover.
      if (site) showTooltip(this.siteFacts(site), event);
      if (site?.type !== 'edge') this.onNodeClick(site?.id ?? net.nodeIds[Number(node.slice(1))]);
    });
    return renderer;
  }

  private zoom(factor: number): void {
    this.renderer?.getCamera().updateState(({ ratio }) => ({ ratio: ratio * factor }));
  }

  private onKey(event: KeyboardEvent): void {
    const step = ARROW_KEYS[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (step)
      this.renderer
        ?.getCamera()
        .updateState(({ x, y, ratio }) => ({ x: x + (step.x * ratio) / 8, y: y + (step.y * ratio) / 8 }));
    else if ('+=-'.includes(event.key)) this.zoom(event.key === '-' ? 1.6 : 1 / 1.6);
    else return;
    event.preventDefault();
  }
}
