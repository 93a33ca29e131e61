import UPlot from "uplot";
import type { NetworkSummary, Run } from "../../engine";
import { setName } from "../controls/names";
import { shortNumber } from "../controls/slider";
import { fill, h } from "../dom";
import { theme } from "../theme";

const HUES = 8;
const MOST_SPECIES = 200;

interface Scales {
  logTime: boolean;
  logValues: boolean;
}

const colour = (name: string) => () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** Each species of the full run as a broad line, with that of the reduced run dashed upon it. */
export class Plot {
  private readonly canvas = h("div", { role: "img" });
  private readonly keys = h("div", { className: "keys", role: "group", ariaLabel: "Species that are drawn" });
  private readonly shown = new Map<string, boolean>();
  private chart: UPlot | undefined;
  private layout = "";

  constructor(parent: HTMLElement) {
    const lines = h("p", { className: "lines" }, h("span", {}, "full"), h("span", {}, "reduced"));
    fill(parent, h("div", { className: "legend" }, this.keys, lines), this.canvas);
    new ResizeObserver(() => this.canvas.clientWidth > 0 && this.chart?.setSize(this.size())).observe(this.canvas);
    theme.addEventListener("change", () => this.chart?.redraw(false, true));
  }

  draw(full: Run, reduced: Run, network: NetworkSummary, scales: Scales): void {
    const names = full.columns.slice(0, MOST_SPECIES);
    const table = ({ times, columns, values }: Run): UPlot.AlignedData => {
      const drawn = (_: unknown, row: number) => !scales.logTime || times[row]! > 0;
      const valid = (value: number) => (Number.isFinite(value) && (!scales.logValues || value > 0) ? value : null);
      return [
        times.filter(drawn),
        ...names.map((name) => (values[columns.indexOf(name)] ?? []).filter(drawn).map(valid)),
      ];
    };
    const data = UPlot.join([table(full), table(reduced)]);
    const layout = JSON.stringify([names, scales, network.timeUnit, network.species[0]?.unit]);
    if (layout === this.layout) this.chart!.setData(data);
    else this.build(names, data, network, scales);
    this.layout = layout;

    const ends = names.slice(0, HUES).map((name, i) => `${name} ${shortNumber(full.values[i]!.at(-1)!)}`);
    const runs = reduced.times.length > 0 ? "The full and the reduced run" : "The full run";
    this.canvas.ariaLabel = `${runs} against time. At the end, the full run has ${ends.join(", ")}.`;
  }

  clear(): void {
    this.chart?.destroy();
    [this.chart, this.layout] = [undefined, ""];
    this.shown.clear();
    fill(this.keys);
  }

  private size() {
    const width = this.canvas.clientWidth;
    return { width, height: Math.round(Math.max(210, Math.min(0.55 * width, 0.38 * innerHeight))) };
  }

  private build(names: string[], data: UPlot.AlignedData, network: NetworkSummary, scales: Scales): void {
    const isShown = (i: number) => this.shown.get(names[i]!) ?? i < HUES;
    const series = (style: UPlot.Series) =>
      names.map((_, i) => ({ ...style, stroke: colour(`hue${i % HUES}`), show: isShown(i), points: { show: false } }));
    const axis = (label: string, unit: string | undefined, isLog: boolean): UPlot.Axis => ({
      label: unit ? `${label} (${unit})` : label,
      labelFont: "13px system-ui, sans-serif",
      labelSize: 20,
      stroke: colour("faint"),
      grid: { stroke: colour("rule"), width: isLog ? 0.3 : 0.6 },
      ticks: { show: false },
      values: (_, ticks) => ticks.map((tick) => (tick === null ? "" : shortNumber(tick))),
    });
    this.chart?.destroy();
    const options: UPlot.Options = {
      ...this.size(),
      pxAlign: false,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, distr: scales.logTime ? 3 : 1 }, y: { distr: scales.logValues ? 3 : 1 } },
      axes: [
        { ...axis("time", network.timeUnit, scales.logTime), size: 26 },
        {
          ...axis(network.steps.length > 0 ? "concentration" : "value", network.species[0]?.unit, scales.logValues),
          size: 52,
        },
      ],
      series: [{}, ...series({ width: 5, alpha: 0.4 }), ...series({ width: 1.75, dash: [7, 5] })],
    };
    const chart = (this.chart = new UPlot(options, data, this.canvas));
    const keys = names.map((name, i) => {
      const key = h(
        "button",
        { className: "chip", ariaLabel: name, ariaPressed: `${isShown(i)}` },
        h("span", {}, ...setName(name, "species")),
      );
      key.style.setProperty("--hue", `var(--hue${i % HUES})`);
      key.onclick = () => {
        const show = !isShown(i);
        this.shown.set(name, show);
        key.ariaPressed = `${show}`;
        for (const place of [1 + i, 1 + i + names.length]) chart.setSeries(place, { show });
      };
      return key;
    });
    fill(this.keys, ...keys);
  }
}
