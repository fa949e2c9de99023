import {communityAddress, go} from './address.js';
import {communityNumbered} from './data.js';
import {drawing, el, withTooltip} from './dom.js';
import {counted, thousandths, whole} from './format.js';

const CHART = {
  height: 250,
  top: 12,
  right: 22,
  bottom: 44,
  left: 58
};
const compact = value => value < 1e4 ? whole(value) : d3.format('.3~s')(value);
const acrossChart = width => [CHART.left, width - CHART.right];
const upChart = [CHART.height - CHART.bottom, CHART.top];

// Both axes, their titles, and grid lines. Each axis is {scale, ticks, format, title}.
function drawAxes(svg, width, x, y) {
  svg.attr('height', CHART.height).classed('chart', true);
  const axis = (make, {scale, ticks, format}) => make(scale).tickValues(ticks).tickFormat(format);
  svg.append('g')
      .attr('class', 'grid')
      .attr('transform', `translate(${CHART.left},0)`)
      .call(axis(d3.axisLeft, y).tickSize(CHART.left + CHART.right - width).tickPadding(6));
  svg.append('g')
      .attr('transform', `translate(0,${upChart[0]})`)
      .call(axis(d3.axisBottom, x).tickSizeOuter(0));
  const title = (text, transform) =>
      svg.append('text').attr('class', 'axis-title').attr('transform', transform).text(text);
  title(x.title, `translate(${d3.mean(acrossChart(width))},${CHART.height - 6})`);
  title(y.title, `translate(12,${d3.mean(upChart)}) rotate(-90)`);
}

function thinned(ticks, most) {
  return ticks.filter((tick, i) => i % Math.ceil(ticks.length / most) === 0);
}

// Round values within a log scale's domain: at 1, 2 and 5 if there is room, else at powers of ten.
function logTicks(scale, most) {
  const [low, high] = scale.domain();
  const at = leads => d3.cross(d3.range(12), leads, (power, lead) => lead * 10 ** power)
                          .filter(tick => low <= tick && tick <= high);
  return at([1, 2, 5]).length <= most ? at([1, 2, 5]) : thinned(at([1]), most);
}

function span([low, high], format, to) {
  return low === high ? format(low) : `${format(low)}${to}${format(high)}`;
}

// Bars that double in width are drawn side by side, which makes a log scale with room for zero.
// Each is named by its range, where that fits.
function valueAxis({bars, doubling}, width, title) {
  const [left, right] = acrossChart(width);
  if (doubling) {
    const names = bars.map(bar => span(bar, compact, '–'));
    const scale = d3.scaleLinear([-0.5, bars.length - 0.5], [left, right]);
    const reach = i => 3.5 * names[i].length + 3;
    const ticks = [0];
    for (let i = 1; i < bars.length; i++) {
      const last = ticks[ticks.length - 1];
      const isClear = scale(last) + reach(last) <= scale(i) - reach(i);
      if (isClear && scale(i) + reach(i) <= width) ticks.push(i);
    }
    return {scale, ticks, format: i => names[i], title: `${title} (log scale)`};
  }
  // A whole number's tick stands in the middle of its bar.
  const scale = d3.scaleLinear([bars[0][0] - 0.5, bars[bars.length - 1][1] + 0.5], [left, right]);
  return {scale, ticks: scale.ticks(width / 60).filter(Number.isInteger), format: compact, title};
}

function countAxis({bars, doubling}, title) {
  const tallest = d3.max(bars, ([, , count]) => count);
  if (doubling && tallest >= 1000) {
    const scale = d3.scaleLog([0.5, tallest], upChart);
    return {scale, ticks: logTicks(scale, 6), format: compact, title: `${title} (log scale)`};
  }
  const scale = d3.scaleLinear([0, tallest], upChart).nice(4);
  return {scale, ticks: scale.ticks(4).filter(Number.isInteger), format: compact, title};
}

export function histogram(distribution, valueTitle, countTitle) {
  return drawing(`${countTitle} by ${valueTitle.toLowerCase()}`, (svg, width) => {
    const x = valueAxis(distribution, width, valueTitle);
    const y = countAxis(distribution, countTitle);
    drawAxes(svg, width, x, y);
    const height = ([, , count]) => Math.max(1.5, upChart[0] - y.scale(count));
    const describe = bar => {
      const range = el('div', `${valueTitle}: ${span(bar, whole, ' to ')}`);
      return [range, el('b', `${countTitle}: ${whole(bar[2])}`)];
    };
    const step = (width - CHART.left - CHART.right) / distribution.bars.length;
    const barWidth = Math.min(0.88 * step, 64);
    svg.append('g')
        .selectAll('rect')
        .data(distribution.bars.filter(([, , count]) => count > 0))
        .join('rect')
        .attr('class', 'bar')
        .attr('x', bar => CHART.left + (distribution.bars.indexOf(bar) + 0.5) * step - barWidth / 2)
        .attr('y', bar => upChart[0] - height(bar))
        .attr('width', barWidth)
        .attr('height', height)
        .call(withTooltip, describe);
  });
}

function describePoint({number, count, size, conductance}) {
  return [
    el('b', `Community ${number}`),
    count > 1 && ` and ${whole(count - 1)} like it`,
    el('div', `${counted(size, 'member')}, conductance ${thousandths(conductance)}`),
  ];
}

export function conductanceChart(profile) {
  const points = profile.map(([size, conductance, number,
                               count]) => ({size: Math.max(1, size), conductance, number, count}));
  return drawing('Conductance against size, for each community', (svg, width) => {
    const [smallest, largest] = d3.extent(points, point => point.size);
    const x = d3.scaleLog([smallest / 1.7, largest * 1.7], acrossChart(width));
    const y = d3.scaleLinear([0, 1], upChart);
    drawAxes(
        svg, width,
        {scale: x, ticks: logTicks(x, width / 45), format: compact, title: 'Members (log scale)'},
        {scale: y, ticks: y.ticks(5), format: y.tickFormat(5), title: 'Conductance'});
    const opacity = points.length > 200 ? 0.3 : 0.65;
    svg.append('g')
        .selectAll('circle')
        .data(points)
        .join('circle')
        .attr('class', 'point')
        .attr('cx', point => x(point.size))
        .attr('cy', point => y(point.conductance))
        .attr('r', points.length > 200 ? 2.5 : 4)
        .attr('fill-opacity', point => 1 - (1 - opacity) ** Math.sqrt(point.count))
        .on('click',
            ({number}) => {
              if (communityNumbered(number)) go(communityAddress(number));
            })
        .call(withTooltip, describePoint);
  });
}
