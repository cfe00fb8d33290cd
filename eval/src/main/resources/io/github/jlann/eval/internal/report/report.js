// Draws the charts of report.html from the JSON report that the page holds.
'use strict';

const report = JSON.parse(document.getElementById('data').textContent);
const goal = report.recommendation.forRecall;
const exactScan = report.engines[report.engines.length - 1];
const indexes = report.engines.slice(0, -1);

const INK = '#1c2430';
const SOFT = '#566070';
const LINE = '#e1e5eb';
const GREY = '#c3c9d2';
const JLANN_COLOURS = ['#0b63c5', '#2fa8e0', '#6a4fc9', '#00868b', '#123a73', '#9b8cf2'];
const PEER_COLOURS = ['#d55e00', '#1a9850', '#c2478f', '#b8900a'];
const TICK = 'path://M0 0H3V18H0Z';
const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond'];

/** JLANN's engines are blue and the others are not. Symbols differ too, for print. */
function look(engine) {
  if (engine === exactScan) {
    return {colour: SOFT, symbol: 'diamond'};
  }
  const isJlann = other => other.name.startsWith('jlann');
  const colours = isJlann(engine) ? JLANN_COLOURS : PEER_COLOURS;
  const rank = indexes.filter(other => isJlann(other) === isJlann(engine)).indexOf(engine);
  return {colour: colours[rank % colours.length], symbol: SYMBOLS[indexes.indexOf(engine) % SYMBOLS.length]};
}

const number = (value, digits = 3) => value.toLocaleString('en-US', {maximumSignificantDigits: digits});
const percent = share => number(100 * share, 2) + '%';

function axis(type, name, more) {
  return {
    type,
    name,
    nameLocation: 'middle',
    nameGap: 30,
    nameTextStyle: {color: SOFT, fontSize: 13},
    axisLine: {show: false},
    axisTick: {show: false},
    axisLabel: {color: SOFT, hideOverlap: true, formatter: value => number(value, 6)},
    splitLine: {lineStyle: {color: LINE}},
    ...more,
  };
}

/** A logarithmic axis between the round numbers next to the values. */
function logAxis(name, values) {
  const round = value => [1, 2, 5, 10].map(digit => Number(digit + 'e' + Math.floor(Math.log10(value))));
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const min = round(least).findLast(value => value <= least) ?? least;
  const max = round(most).find(value => value > most) ?? most;
  return axis('log', name, {min, max});
}

/** An axis with a row for each label. Long labels wrap. */
function rowAxis(labels, width) {
  const longest = Math.max(...labels.flatMap(label => label.split('\n')).map(line => line.length));
  return {
    type: 'category',
    data: labels,
    inverse: true,
    axisLine: {lineStyle: {color: GREY}},
    axisTick: {show: false},
    axisLabel: {
      color: INK,
      interval: 0,
      margin: 12,
      lineHeight: 15,
      width: Math.min(8 * longest, 0.36 * width),
      overflow: 'break',
    },
  };
}

/** The rows' axis, and a grid that leaves room for its labels. */
function rowLayout(labels, width, margins) {
  const yAxis = rowAxis(labels, width);
  return {yAxis, grid: {left: yAxis.axisLabel.width + 16, ...margins}};
}

/** A tooltip made of text nodes, so that nothing in it is ever read as markup. */
function tooltip(point) {
  const box = document.createElement('div');
  box.style.whiteSpace = 'pre';
  box.textContent = point.data.tip.join('\n');
  return box;
}

/** Draws a chart, and again when the page's width changes. */
function draw(id, height, optionFor) {
  const element = document.getElementById(id);
  element.style.height = height + 'px';
  const chart = echarts.init(element, null, {renderer: 'svg'});
  const render = () => {
    chart.resize();
    chart.setOption({
      animation: false,
      backgroundColor: '#fff',
      textStyle: {fontFamily: 'sans-serif'},
      tooltip: {confine: true, formatter: tooltip},
      ...optionFor(element.clientWidth),
    });
  };
  render();
  addEventListener('resize', render);
  addEventListener('beforeprint', render);
}

function sayInstead(id, text) {
  document.getElementById(id).append(Object.assign(document.createElement('p'), {textContent: text}));
}

/** The legend, and the pixels that it takes once its entries wrap. */
function legend(names, width) {
  const length = names.reduce((sum, name) => sum + 46 + 7 * name.length, 0);
  return {
    option: {data: names, top: 4, left: 4, right: 36, itemGap: 14, textStyle: {color: INK, fontSize: 13}},
    height: 18 + 28 * Math.ceil(length / (width - 60)),
  };
}

function describe(engine, trial) {
  return [
    engine === exactScan ? engine.name : `${engine.name}, ${trial.setting}`,
    `recall ${trial.recall.toFixed(4)}`,
    `${number(trial.queriesPerSecond)} queries a second`,
    `p50 ${number(trial.p50Micros)} µs, p95 ${number(trial.p95Micros)} µs, p99 ${number(trial.p99Micros)} µs`,
  ];
}

/** A rate's height on an axis with a line at each doubling, where ECharts' own has one a decade. */
const doublings = trial => Math.log2(trial.queriesPerSecond / 1000);

function drawThroughput() {
  const trials = indexes.flatMap(engine => engine.sweep);
  // An exact scan far below the curves would flatten them. The table has its rate.
  const slowest = Math.min(...trials.map(trial => trial.queriesPerSecond));
  const engines = 10 * exactScan.sweep[0].queriesPerSecond < slowest ? indexes : report.engines;
  // Low recalls are of little use, so they are shown only for an engine that has no better.
  const worstBest = Math.min(...indexes.map(engine => Math.max(...engine.sweep.map(trial => trial.recall))));
  const lowest = Math.max(Math.min(...trials.map(trial => trial.recall)), Math.min(0.7, worstBest - 0.1));
  const from = Math.max(0, Math.floor(20 * Math.min(lowest, goal - 0.02)) / 20);
  const series = engines.map(engine => ({
    type: 'line',
    name: engine.name,
    color: look(engine).colour,
    symbol: look(engine).symbol,
    symbolSize: engine === exactScan ? 12 : 8,
    lineStyle: {width: 2.5},
    emphasis: {focus: 'series'},
    data: engine.sweep.map(trial => ({value: [trial.recall, doublings(trial)], tip: describe(engine, trial)})),
  }));
  series[0].markLine = {
    silent: true,
    symbol: 'none',
    precision: 6,
    lineStyle: {color: SOFT, type: 'dashed', width: 1},
    label: {show: false},
    data: [{xAxis: goal}],
  };
  const heights = engines.flatMap(engine => engine.sweep).filter(trial => trial.recall >= from).map(doublings);
  draw('throughput', 460, width => {
    const names = legend(engines.map(engine => engine.name), width);
    return {
      legend: names.option,
      toolbox: {right: 0, top: 0, feature: {saveAsImage: {name: 'recall-throughput', title: 'Save as SVG'}}},
      grid: {left: 90, right: 22, top: names.height, bottom: 50},
      xAxis: axis('value', `Recall@${report.k}, on ${number(report.rows, 12)} rows of ${report.dimension} dimensions`, {
        min: from,
        max: 1,
        interval: from < 0.8 ? 0.05 : 0.025,
      }),
      yAxis: axis('value', 'Queries a second (log scale)', {
        nameGap: 70,
        min: Math.floor(Math.min(...heights)),
        max: Math.floor(Math.max(...heights)) + 1,
        interval: 1,
        axisLabel: {color: SOFT, margin: 14, formatter: height => number(1000 * 2 ** height, 7)},
      }),
      series,
    };
  });
}

/** A bar for each engine. A part that all of them share is grey. */
function drawBars(id, engines, unit, valueOf, shared = 0) {
  const bars = (colourOf, lengthOf, label) => ({
    type: 'bar',
    stack: 'all',
    barWidth: 18,
    label,
    data: engines.map(engine => ({
      value: lengthOf(engine),
      itemStyle: {color: colourOf(engine)},
      tip: [engine.name, engine.description, `${number(valueOf(engine))} ${unit}`],
    })),
  });
  const label = {
    show: true,
    position: 'right',
    color: INK,
    formatter: point => `${number(valueOf(engines[point.dataIndex]))} ${unit}`,
  };
  draw(id, 12 + 40 * engines.length, width => ({
    ...rowLayout(engines.map(engine => engine.name), width, {right: 72, top: 4, bottom: 4}),
    xAxis: {type: 'value', show: false, max: 'dataMax'},
    series: [
      bars(() => GREY, () => shared),
      bars(engine => look(engine).colour, engine => Math.max(0, valueOf(engine) - shared), label),
    ],
  }));
}

/** A line in each row, from its first mark to its last. */
function links(series) {
  const data = series[0].data.flatMap((first, row) => [first.value, series.at(-1).data[row].value, ['-', row]]);
  return {type: 'line', silent: true, symbol: 'none', lineStyle: {color: GREY, width: 3}, z: 1, data};
}

/** Marks along a logarithmic axis, one row for each label. */
function drawMarks(id, labels, xAxis, series) {
  draw(id, 88 + 46 * labels.length, width => ({
    ...rowLayout(labels, width, {right: 40, top: 38, bottom: 50}),
    legend: legend(series.map(marks => marks.name), width).option,
    xAxis,
    series: [links(series), ...series.map(marks => ({type: 'scatter', clip: false, itemStyle: {opacity: 1}, ...marks}))],
  }));
}

function drawLatency() {
  const rows = report.engines
    .map(engine => ({engine, trial: engine.sweep.find(trial => trial.recall >= goal)}))
    .filter(row => row.trial);
  const marks = (name, symbol, color, position) => ({
    name,
    symbol,
    color,
    symbolSize: 12,
    label: {show: Boolean(position), position, color: INK, formatter: point => number(point.value[0])},
    data: rows.map((row, i) => ({value: [row.trial[name + 'Micros'], i], tip: describe(row.engine, row.trial)})),
  });
  drawMarks(
    'latency',
    rows.map(row => (row.engine === exactScan ? row.engine.name : `${row.engine.name}\n${row.trial.setting}`)),
    // The spare room on the left is for the labels.
    logAxis('Microseconds', rows.flatMap(row => [row.trial.p50Micros / 1.4, row.trial.p99Micros])),
    [
      marks('p50', 'circle', JLANN_COLOURS[0], 'left'),
      marks('p95', 'diamond', '#e69f00'),
      marks('p99', 'triangle', '#c4381f', 'right'),
    ]);
}

function drawPromises() {
  const trials = indexes[0].asked.filter(trial => trial.allowedMissShare !== null);
  const missed = trial => trial.missed / trial.neighbours;
  const shares = trials.flatMap(trial => [trial.allowedMissShare, missed(trial)]).filter(Boolean);
  // Nothing missed has no logarithm, so it sits on the axis' left edge, below any real share.
  const xAxis = logAxis('Share of the true neighbours that is missed', [Math.min(...shares) / 4, ...shares]);
  xAxis.axisLabel.formatter = share => (share < 1.01 * xAxis.min ? 'none' : percent(share));
  const marks = shareOf => trials.map((trial, i) => ({
    value: [shareOf(trial) || xAxis.min, i],
    tip: [
      trial.setting,
      `allowed to miss ${percent(trial.allowedMissShare)}`,
      `missed ${percent(missed(trial))}: ${number(trial.missed, 12)} of ${number(trial.neighbours, 12)}`,
    ],
  }));
  drawMarks('promises', trials.map(trial => trial.setting), xAxis, [
    {name: 'measured', color: JLANN_COLOURS[0], symbolSize: 14, data: marks(missed)},
    {name: 'allowed', color: INK, symbol: TICK, symbolSize: [3, 26], data: marks(trial => trial.allowedMissShare)},
  ]);
}

function drawDistortion() {
  if (report.distortion.length === 0) {
    sayInstead('distortion', 'The sampled rows are all equal, so there is no distance to distort.');
    return;
  }
  const widths = [...new Set(report.distortion.flatMap(curve => curve.widths.map(width => width.dims)))];
  const series = report.distortion.flatMap((curve, i) =>
    [['medianError', 'median', 'solid'], ['p99Error', '99th percentile', 'dashed']].map(([field, name, type]) => ({
      type: 'line',
      name: `${curve.transform} in ${curve.norm}, ${name}`,
      color: [JLANN_COLOURS[0], ...PEER_COLOURS, ...JLANN_COLOURS.slice(1)][i % 10],
      symbol: type === 'solid' ? 'circle' : 'triangle',
      symbolSize: 8,
      lineStyle: {type, width: 2.5},
      data: curve.widths.map(width => ({
        value: [String(width.dims), width[field]],
        tip: [
          `${curve.transform} from ${report.dimension} to ${width.dims}, over ${number(curve.pairs, 12)} pairs`,
          `median ${percent(width.medianError)}, 99th percentile ${percent(width.p99Error)}`,
          `worst ${percent(width.maxError)}`,
        ],
      })),
    })));
  draw('distortion', 350, width => {
    const names = legend(series.map(line => line.name), width);
    return {
      legend: names.option,
      grid: {left: 66, right: 22, top: names.height, bottom: 50},
      xAxis: axis('category', 'Sketch dimension', {
        data: widths.sort((a, b) => a - b).map(String),
        axisLabel: {color: SOFT},
        boundaryGap: false,
      }),
      yAxis: axis('value', 'Error of a distance', {nameGap: 48, axisLabel: {color: SOFT, formatter: percent}}),
      series,
    };
  });
}

drawThroughput();
drawBars('build', indexes, 's', engine => engine.buildSeconds);
drawBars('size', indexes, 'MB', engine => engine.sizeBytes / 1e6, 4 * report.rows * report.dimension / 1e6);
drawLatency();
drawPromises();
drawDistortion();
