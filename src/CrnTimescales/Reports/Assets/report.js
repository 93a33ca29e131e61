// Brings the figures to life. Each is already in the page as SVG, so the report is whole without this script.
(() => {
  'use strict';

  const ON_WHITE = { ink: '#1c2128', faint: '#59636e', rule: '#d5dae0', paper: '#ffffff' };
  const PAGE_WIDTH = 660;
  const darkMode = matchMedia('(prefers-color-scheme: dark)');
  const onScreen = name => getComputedStyle(document.documentElement).getPropertyValue('--' + name).trim();

  function add(parent, tag, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function download(name, svg) {
    const address = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    Object.assign(document.createElement('a'), { href: address, download: name + '.svg' }).click();
    setTimeout(() => URL.revokeObjectURL(address), 10000);
  }

  function traces(frame, order, paint) {
    const inSpace = frame.axes.length === 3;
    const surfaces = frame.surfaces.map(({ name, colour, values: [x, y, z] }) => ({
      type: 'surface', name, x, y, z, opacity: 0.35, showscale: false, showlegend: true, hoverinfo: 'skip',
      colorscale: [[0, paint(colour)], [1, paint(colour)]],
    }));
    const curves = frame.curves.filter(curve => !curve.order || curve.order === order).flatMap((curve, place) => {
      const [x, y, z] = curve.values.map(values => (values.length ? values : [null]));
      const [color, legendgroup] = [paint(curve.colour), curve.group ? 'group' + curve.group : 'curve' + place];
      const dash = !curve.dashes ? 'solid' : inSpace ? 'dash' : curve.dashes.split(' ').map(length => length + 'px').join(',');
      const marker = size => ({ size: x.map((_, i) => size(i)), color, opacity: 1, line: { width: 0 } });
      const line = {
        type: inSpace ? 'scatter3d' : 'scatter', x, y, z, name: curve.name ?? '', showlegend: curve.name !== null, legendgroup, opacity: curve.opacity,
        mode: curve.marks ? 'lines+markers' : 'lines',
        line: { color, width: curve.width * (inSpace ? 2 : 1), dash },
        marker: marker(i => (curve.marks === 'all' || i === 0 ? 7 : 0)),
      };

      // Arrows are a trace of their own, because Plotly drops a first marker that must point from the one before.
      const arrows = { ...marker(i => (curve.arrows.includes(i) ? 7 + 3 * curve.width : 0)), symbol: 'arrow', angleref: 'previous' };
      return inSpace || !curve.arrows.length ? [line] : [line, { ...line, mode: 'markers', marker: arrows, showlegend: false, hoverinfo: 'skip' }];
    });
    return [...surfaces, ...curves];
  }

  function layout(frame, width, paint) {
    const [ink, faint, rule, paper] = Object.entries(ON_WHITE).map(paint);
    const [xaxis, yaxis, zaxis] = frame.axes.map(({ title, log, range, ticks }) => ({
      title: { text: title, font: { size: 14, color: ink }, standoff: 8 }, type: log ? 'log' : 'linear',
      range: log ? range.map(Math.log10) : [...range], exponentformat: 'power', minexponent: 4, tickfont: { size: 12, color: faint },
      ...(log && { tickvals: ticks.map(tick => tick.value), ticktext: ticks.map(tick => tick.text), tickangle: 0 }),
      gridcolor: rule, linecolor: faint, showline: true, zeroline: false, automargin: true,
    }));
    const decades = ([from, to]) => Math.log10(to / from);
    const holdsName = ({ name, range }) => (width - 64) * decades(range) / decades(frame.axes[0].range) > 6 * name.replace(/<.*?>/g, '').length;
    const keys = frame.surfaces.length + frame.curves.filter(curve => curve.name !== null).length;
    const legendHeight = 12 + 22 * Math.ceil(keys / Math.max(1, Math.floor(width / 140)));
    const eye = { x: 1.9 * Math.cos(frame.azimuth), y: 1.9 * Math.sin(frame.azimuth), z: 0.7 };
    return {
      width, height: Math.max(290, (zaxis ? 0.7 : 0.52) * width) + legendHeight,
      paper_bgcolor: paper, plot_bgcolor: paper, font: { family: 'Helvetica, Arial, sans-serif', size: 13, color: ink },
      margin: zaxis ? { l: 0, r: 0, t: 0, b: legendHeight } : { l: 50, r: 14, t: frame.bands.length ? 28 : 10, b: 50 + legendHeight },
      legend: { orientation: 'h', x: 0, xref: 'container', y: 0, yref: 'container', yanchor: 'bottom', traceorder: 'normal' },
      showlegend: true,

      // On a touch screen a drag must scroll the page.
      dragmode: zaxis ? 'turntable' : matchMedia('(pointer: coarse)').matches ? false : 'zoom',
      ...(zaxis ? { scene: { xaxis, yaxis, zaxis, aspectratio: { x: 1, y: 1, z: 0.8 }, camera: { eye, center: { z: -0.15 } } } } : { xaxis, yaxis }),
      shapes: frame.bands.flatMap(({ colour, shade, opacity, range: [x0, x1] }) => [
        { type: 'rect', layer: 'below', x0, x1, yref: 'paper', y0: 0, y1: 1, fillcolor: paint(shade), opacity, line: { width: 0 } },
        { type: 'line', x0, x1, yref: 'paper', y0: 1, y1: 1, line: { color: paint(colour), width: 3 } },
      ]),
      annotations: frame.bands.filter(holdsName).map(({ name, colour, range }) => (
        { text: name, x: Math.log10(range[0] * range[1]) / 2, yref: 'paper', y: 1, yanchor: 'bottom', yshift: 2, showarrow: false,
          font: { color: paint(colour) } })),
    };
  }

  function addControls(figure, data, state, redraw) {
    const controls = figure.insertBefore(Object.assign(document.createElement('div'), { className: 'controls' }), figure.firstChild);
    const label = add(controls, 'label', { className: 'eps' });
    const value = add(label, 'output');
    const slider = add(label, 'input', { type: 'range', min: 0, max: data.frames.length - 1, value: state.frame, ariaLabel: 'eps', autocomplete: 'off' });
    slider.addEventListener('input', () => { state.frame = slider.valueAsNumber; redraw(); });
    const orders = add(controls, 'div', { className: 'orders', role: 'radiogroup', ariaLabel: 'Order of the reduced model', textContent: 'Order' });
    data.frames[0].remarks.forEach((_, i) => {
      const choice = add(orders, 'label');
      add(choice, 'input', { type: 'radio', name: figure.id + '-order', value: i + 1, checked: i + 1 === state.order, autocomplete: 'off' })
        .addEventListener('change', () => { state.order = i + 1; redraw(); });
      add(choice, 'span', { textContent: i + 1 });
    });
    const remark = add(controls, 'output', { className: 'remark' });
    return () => {
      value.textContent = slider.ariaValueText = 'ε = ' + data.frames[state.frame].eps;
      remark.textContent = data.frames[state.frame].remarks[state.order - 1];
    };
  }

  // Returns what draws the plot as it now stands, as SVG on white.
  function animate(figure, data) {
    const holder = figure.insertBefore(Object.assign(document.createElement('div'), { className: 'live' }), figure.querySelector('.still'));
    const state = { frame: data.start, order: data.order };
    const build = (width, onPaper) => {
      const paint = ([name, onWhite]) => (onPaper ? onWhite : onScreen(name));
      return { data: traces(data.frames[state.frame], state.order, paint), layout: layout(data.frames[state.frame], width, paint) };
    };
    let width = 0;
    let describe = () => {};
    const draw = (newWidth, onPaper) => {
      width = newWidth;
      describe();
      Plotly.react(holder, { ...build(width, onPaper), config: { displayModeBar: false, doubleClick: 'reset' } });
    };
    const redraw = () => draw(figure.clientWidth, false);
    if (data.frames.length > 1) {
      describe = addControls(figure, data, state, redraw);
      figure.classList.add('prints-live');
      addEventListener('beforeprint', () => draw(PAGE_WIDTH, true));
      addEventListener('afterprint', redraw);
    }

    redraw();
    figure.classList.add('animated');
    darkMode.addEventListener('change', redraw);
    addEventListener('resize', () => figure.clientWidth !== width && !matchMedia('print').matches && redraw());
    return () => Plotly.toImage(build(PAGE_WIDTH, true), { format: 'svg', imageDataOnly: true, width: null, height: null });
  }

  for (const figure of document.querySelectorAll('figure')) {
    const buttons = add(figure, 'div', { className: 'buttons' });
    const data = JSON.parse(figure.querySelector('script')?.textContent ?? 'null');
    let picture = async () => new XMLSerializer().serializeToString(figure.querySelector('.still svg'));
    if (data?.frames[0].axes.length === 3) {
      // Plots in space need WebGL, which prints badly and which not every browser has, so they start as the still picture.
      const turn = add(buttons, 'button', { className: 'turn', textContent: 'Turn it by hand' });
      turn.addEventListener('click', () => {
        turn.disabled = true;
        if (document.createElement('canvas').getContext('webgl')) {
          animate(figure, data);
          turn.textContent = 'Drag to turn';
        } else {
          turn.textContent = 'Turning needs WebGL, which is off in this browser';
        }
      });
    } else if (data) {
      const current = animate(figure, data);
      picture = data.frames.length > 1 ? current : picture;
    }

    add(buttons, 'button', { className: 'save', textContent: 'Save as SVG' }).addEventListener('click', async () => download(figure.id, await picture()));
  }
})();
