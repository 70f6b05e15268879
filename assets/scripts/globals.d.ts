// The parts of Dash's and Plotly's public interfaces that the scripts use.

/** The element in which Plotly has drawn a figure. */
interface Plot extends HTMLElement {
  data: Record<string, any>[];
  layout: Record<string, any>;
  on(event: string, listener: (detail: any) => void): void;
  removeAllListeners(event: string): void;
}

declare const dash_clientside: {
  set_props(id: string | Record<string, string>, props: Record<string, unknown>): void;
};

declare const Plotly: {
  downloadImage(plot: Plot, options: object): Promise<string>;
  react(plot: Plot, figure: object): Promise<Plot>;
  relayout(plot: Plot, changes: object): Promise<Plot>;
  restyle(plot: Plot, changes: object, traces?: number[]): Promise<Plot>;
  Fx: { hover(plot: Plot, points: object[]): void; unhover(plot: Plot): void };
  Plots: { resize(plot: Plot): Promise<Plot> };
};
